package io.rdbkit.converter.rewrite;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.function.FunctionCode;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.RemarkKind;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Abilities;
import io.rdbkit.converter.target.CommandFeatures;
import io.rdbkit.converter.target.CommandNeeds;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.commands.Cut;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Copies a log's commands for a target, and counts those that it lacks as a loss. What would make the target exit is
 * left out: annotations before Redis 7.0, and commands that only later servers have. All else is copied as it is.
 */
public final class CommandCopier {
    private static final int NO_DATABASE = -1;

    private enum CopyNote implements RemarkKind {
        COMMANDS_PASSED_ON(
                true,
                "The log's commands (#) follow the snapshot's. A running server deletes a key whose time has passed, where one that loads a log does not, so use --replay if commands extend expiries."),
        MODULE_COMMANDS(true, "Commands of modules were copied (#): @. A server without those modules refuses them."),
        CUT_LOG(
                true,
                "The log ends inside a command or a transaction, as after a crash. Its last # bytes take no effect."),
        ANNOTATIONS(false, "Annotations such as timestamps left out, as the target would refuse them: #.");

        private final boolean isWarning;
        private final String template;

        CopyNote(boolean isWarning, String template) {
            this.isWarning = isWarning;
            this.template = template;
        }

        @Override
        public boolean isWarning() {
            return isWarning;
        }

        @Override
        public String template() {
            return template;
        }
    }

    private final @Nullable Target target;
    private final Losses losses;
    private final Tally tally;
    private final CommandNeeds needs = new CommandNeeds();
    private int database;
    private long writeCount;
    private boolean isForClient;

    /**
     * Starts in database 0, as a server does that loads a log. Follow the last command with {@link #report()}.
     *
     * @param target null for the server that wrote the log, which lacks nothing
     */
    public CommandCopier(@Nullable Target target, Losses losses, Tally tally) {
        this.target = target;
        this.losses = losses;
        this.tally = tally;
    }

    /** Copies the commands after a file's snapshot as they go in one append-only file. */
    public void copyAsLog(RecordDecoder file, OutputStream out) throws IOException {
        CommandReader reader = file.commands();
        if (keepsAnnotations()) {
            reader.copyAnnotationsTo(out);
        }
        copyAll(reader, out);
        reader.writeCutCommand(out);
        tally.note(CopyNote.ANNOTATIONS, keepsAnnotations() ? 0 : reader.annotationCount());
        tally.note(Note.COMMANDS_KEPT, writeCount);
    }

    /** Copies them as a client sends them, after other commands that may have selected any database. */
    public void copyAsRequests(RecordDecoder file, OutputStream out) throws IOException {
        database = NO_DATABASE;
        isForClient = true;
        CommandReader reader = file.commands();
        copyAll(reader, out);
        if (reader.cut().filter(Cut::isTransaction).isPresent()) {
            write(out, "DISCARD");
        }
        tally.note(CopyNote.COMMANDS_PASSED_ON, writeCount);
    }

    private void copyAll(CommandReader reader, OutputStream out) throws IOException {
        while (reader.next()) {
            copy(reader.command(), out);
        }
        reader.cut().ifPresent(cut -> tally.note(CopyNote.CUT_LOG, cut.byteCount()));
        report();
    }

    public void copy(Command command, OutputStream out) throws IOException {
        needs.add(command);
        if (target != null && CommandFeatures.lacksCommand(target, command.name())) {
            return;
        }
        // Each file of a folder starts in database 0, which the one output has to be told.
        if (command.database() != database && !command.name().equals("SELECT")) {
            write(out, "SELECT", Integer.toString(command.database()));
        }
        database = command.database();
        if (command.name().equals("FUNCTION") && command.is(1, "LOAD")) {
            checkLibrary(command.bytes(command.count() - 1));
        }
        int limit = isForClient ? indexOfIdleLimit(command) : -1;
        if (limit < 0) {
            command.writeTo(out);
        } else {
            command.writeWithout(limit, 2, out);
        }
        writeCount += command.isBookkeeping() ? 0 : 1;
    }

    /**
     * A server logs an approximate trim as an exact one, and leaves its {@code LIMIT} in. It ignores that in a log, but
     * refuses it from a client. Returns -1 if the command has no such option.
     */
    private static int indexOfIdleLimit(Command command) {
        if (!command.name().equals("XADD") && !command.name().equals("XTRIM")) {
            return -1;
        }
        int strategy = Math.max(
                CommandFeatures.indexOfOption(command, "MAXLEN"), CommandFeatures.indexOfOption(command, "MINID"));
        int limit = CommandFeatures.indexOfOption(command, "LIMIT");
        return command.is(strategy + 1, "=") && limit + 1 < command.count() ? limit : -1;
    }

    /** Copies an annotation's line, unless the target would exit on it. */
    public void copyAnnotation(Spool line, OutputStream out) throws IOException {
        if (keepsAnnotations()) {
            line.writeTo(out);
        } else {
            tally.note(CopyNote.ANNOTATIONS, 1);
        }
    }

    private boolean keepsAnnotations() {
        return target == null || CommandFeatures.readsAnnotations(target);
    }

    private void checkLibrary(Bytes code) throws IOException {
        RdbString view = new RdbString();
        view.set(code.toByteArray(), 0, code.length());
        FunctionCode library = new FunctionCode(view);
        if (target != null && !new Abilities(target).has(Feature.VALKEY_FUNCTIONS) && library.needsValkey()) {
            losses.add(LossKind.VALKEY_FUNCTIONS, library.name());
        }
    }

    /** Counts what the target lacks. The loss's samples are all the commands and options, each with its count. */
    public void report() {
        needs.ofModules().forEach((name, count) -> {
            tally.note(CopyNote.MODULE_COMMANDS, count);
            tally.name(CopyNote.MODULE_COMMANDS, name);
        });
        if (target == null) {
            return;
        }
        CommandNeeds.Lacks lacks = needs.lackedBy(target);
        List<Bytes> labels = new ArrayList<>();
        for (Map<String, Long> counts : List.of(lacks.commands(), lacks.options())) {
            counts.forEach((label, count) -> labels.add(Bytes.of(label + " (" + count + ")")));
        }
        losses.addListed(LossKind.NEWER_COMMANDS, lacks.commandCount(), labels);
    }

    /** Writes a command whose words are ASCII. */
    public static void write(OutputStream out, String... words) throws IOException {
        StringBuilder text = new StringBuilder("*" + words.length + "\r\n");
        for (String word : words) {
            text.append('$').append(word.length()).append("\r\n").append(word).append("\r\n");
        }
        out.write(text.toString().getBytes(US_ASCII));
    }
}
