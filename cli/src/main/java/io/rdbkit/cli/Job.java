package io.rdbkit.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Every command, under the job that it does, in the order of the help. */
enum Job {
    MIGRATE(
            "Upgrade, roll back or migrate",
            List.of(
                    ConvertCommand.class,
                    LoadCommand.class,
                    SplitCommand.class,
                    MergeCommand.class,
                    BatchCommand.class,
                    TargetsCommand.class)),
    CHECK("Check a file", List.of(InfoCommand.class, VerifyCommand.class, DiffCommand.class)),
    RECOVER("Undo an accident, or rescue a file", List.of(LogCommand.class, SalvageCommand.class)),
    INVESTIGATE("Investigate", List.of(GetCommand.class, GrepCommand.class, ExplainCommand.class)),
    SIZE("Size a server", List.of(MemoryCommand.class, ReportCommand.class)),
    EXCHANGE("Exchange data with other tools", List.of(ExportCommand.class, ImportCommand.class));

    private final String heading;

    @SuppressWarnings("ImmutableEnumChecker") // Each list is from List.of.
    private final List<Class<? extends Subcommand>> commands;

    Job(String heading, List<Class<? extends Subcommand>> commands) {
        this.heading = heading;
        this.commands = commands;
    }

    String heading() {
        return heading;
    }

    List<Class<? extends Subcommand>> commands() {
        return commands;
    }

    static List<Class<? extends Subcommand>> allCommands() {
        List<Class<? extends Subcommand>> all = new ArrayList<>();
        for (Job job : values()) {
            all.addAll(job.commands);
        }
        return all;
    }

    /** A command is called by its class's name, in lower case and without "Command". */
    static String nameOf(Class<? extends Subcommand> command) {
        return command.getSimpleName().replace("Command", "").toLowerCase(Locale.ROOT);
    }
}
