package io.rdbkit.inspector.check.log;

import io.rdbkit.inspector.VerifyWarning.Kind;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.commands.CommandSpec;
import io.rdbkit.reader.commands.CommandTable;
import io.rdbkit.reader.commands.Cut;
import io.rdbkit.reader.decode.Limits;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks what can be known of a command without running it: that servers have it, and take that many arguments. */
public final class CommandCheck {
    private static final int MAX_NAMES = 20;

    /** Takes what is sound but worth knowing. The offset is in the file that the message names. */
    public interface Warnings {
        void add(Kind kind, String message, long offset);
    }

    private final Warnings warnings;
    private final Set<String> namesWarnedOf = new HashSet<>();

    public CommandCheck(Warnings warnings) {
        this.warnings = warnings;
    }

    /** Checks commands up to the first error, which it throws. */
    public void checkAll(CommandReader reader) throws IOException {
        while (reader.next()) {
            Command command = reader.command();
            RdbException fault = faultIn(command);
            if (fault != null) {
                throw fault;
            }
            warnOf(command, command.part(), command.offset());
        }
        reader.cut().ifPresent(this::warnOf);
    }

    /** The error for a command that no server runs, or null. */
    static @Nullable RdbException faultIn(Command command) {
        CommandSpec spec = CommandTable.find(command.name());
        if (spec == null) {
            return CommandTable.isModuleName(command.name())
                    ? null
                    : command.error(
                                    RdbException.Kind.DAMAGED,
                                    "a command that servers have",
                                    '"' + command.name() + '"')
                            .advise("Only a server that has such a command, as through rename-command, loads this log. "
                                    + "Otherwise `rdbkit salvage` writes the other commands to a new file.");
        }
        if (!spec.admits(command)) {
            String least = spec.arity() < 0 ? "at least " : "";
            return damage(
                    command,
                    least + (Math.abs(spec.arity()) - 1) + " arguments for " + spec.name(),
                    Integer.toString(command.count() - 1));
        }
        if (spec.name().equals("SELECT") && command.integerOr(1, -1) != command.database()) {
            return damage(command, "a database's number for SELECT", "other text");
        }
        return null;
    }

    private static RdbException damage(Command command, String expected, String found) {
        return command.error(RdbException.Kind.DAMAGED, expected, found).advise(CommandReader.ADVICE);
    }

    void warnOf(Command command, String part, long offset) {
        CommandSpec spec = CommandTable.find(command.name());
        if (spec == null) {
            warn(Kind.MODULE_DATA, name(command) + ", which a server loads only if it has the module", part, offset);
        } else if (!spec.isLogged() && !isSlotMove(command)) {
            warn(Kind.UNLOGGED_COMMANDS, name(command) + ", which no server logs, so it may be damage", part, offset);
        } else if (command.database() >= Limits.DEFAULT_DATABASE_COUNT
                && command.name().equals("SELECT")) {
            String message = "a database from 16 up; a server without a higher `databases` setting writes to another";
            warn(Kind.HIGH_DATABASES, message, part, offset);
        }
    }

    /** Valkey logs these two forms of {@code CLUSTER}. */
    private static boolean isSlotMove(Command command) {
        return command.name().equals("CLUSTER") && (command.is(1, "SYNCSLOTS") || command.is(1, "FLUSHSLOT"));
    }

    void warnOf(Cut cut) {
        warnings.add(Kind.CUT_LOG, cut.describe(), cut.offset());
    }

    /** Each message is counted apart, and a hostile log can have any number of names. */
    private String name(Command command) {
        if (namesWarnedOf.size() < MAX_NAMES) {
            namesWarnedOf.add(command.name());
        }
        return namesWarnedOf.contains(command.name()) ? "the command " + command.name() : "a further command";
    }

    private void warn(Kind kind, String message, String part, long offset) {
        warnings.add(kind, part.isEmpty() ? message : "in " + part + ", " + message, offset);
    }
}
