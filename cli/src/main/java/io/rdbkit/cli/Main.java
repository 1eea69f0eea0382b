package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Picks the command and runs it. */
@Command(
        name = "rdbkit",
        description = "Converts, inspects and repairs Redis and Valkey snapshots and append-only logs.",
        synopsisSubcommandLabel = "COMMAND",
        footerHeading = "%nExamples:%n",
        footer = {
            "  rdbkit convert dump.rdb new.rdb",
            "  rdbkit convert dump.rdb old.rdb --to redis-6.2",
            "  rdbkit convert --help",
            "",
            "Exit codes:",
            "   0  done",
            "   1  differences, a failed --check, nothing found, or over --max-key-size or --max-growth",
            "   2  wrong usage, or the output exists",
            "   3  the input is damaged, unsupported or past a limit",
            "   4  refused: data would be lost or overwritten, or a log cannot be replayed",
            "   5  a file or a server could not be read or written",
            "  70  a fault in rdbkit itself"
        })
public final class Main {
    private static final int HELP_WIDTH = 100;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    /** Runs the command line and exits with its code. */
    public static void main(String[] arguments) {
        int code = run(Console.system(), arguments);
        // From Java 21 on, exit() looks for a logger, which takes longer than converting a small file.
        if (code != ExitCode.DONE) {
            System.exit(code);
        }
    }

    static int run(Console console, String... arguments) {
        Subcommand command = null;
        try (console) {
            Arguments.checkDecoded(arguments);
            if (arguments.length == 0) {
                console.remark(HelpText.of(commandLine("")).stripTrailing());
                return ExitCode.USAGE;
            }
            Class<? extends Subcommand> type = commandNamed(arguments[0]);
            command = type == null ? null : QuickParser.parse(type, arguments);
            if (command == null) {
                command = parseOrHelp(console, arguments);
            }
            return command == null ? ExitCode.DONE : command.run(console);
        } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
            return Failures.report(e, console, command != null && command.reportsAsJson(), arguments);
        }
    }

    /** Returns null once it has shown the help or the version. */
    private static @Nullable Subcommand parseOrHelp(Console console, String... given) throws IOException {
        String[] arguments = given;
        if (given[0].equals("help")) {
            arguments = given.length == 1 ? new String[] {"--help"} : new String[] {given[1], "--help"};
        }
        if (!arguments[0].startsWith("-") && commandNamed(arguments[0]) == null) {
            // With --help after it, picocli would let a misspelt command pass.
            arguments = new String[] {arguments[0]};
        }
        CommandLine line = commandLine(arguments[0]);
        CommandLine.ParseResult parsed = line.parseArgs(arguments);
        CommandLine chosen =
                parsed.hasSubcommand() ? parsed.subcommand().commandSpec().commandLine() : line;
        if (line.isVersionHelpRequested()) {
            console.println("rdbkit "
                    + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)"));
        } else if (line.isUsageHelpRequested() || chosen.isUsageHelpRequested() || !parsed.hasSubcommand()) {
            console.print(HelpText.of(chosen));
        } else {
            return chosen.getCommand();
        }
        return null;
    }

    private static @Nullable Class<? extends Subcommand> commandNamed(String name) {
        for (Class<? extends Subcommand> command : Job.allCommands()) {
            if (Job.nameOf(command).equals(name)) {
                return command;
            }
        }
        return null;
    }

    /** The command line with just the named command, or with all if there is none by that name. Reading each takes time. */
    static CommandLine commandLine(String wanted) {
        CommandLine line = new CommandLine(new Main());
        Class<? extends Subcommand> named = commandNamed(wanted);
        for (Class<? extends Subcommand> command : named == null ? Job.allCommands() : List.of(named)) {
            line.addSubcommand(Job.nameOf(command), command);
        }
        // An argument such as @list is a file's name or a key, never a file of more arguments.
        return line.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(HELP_WIDTH)
                .setUsageHelpLongOptionsMaxWidth(28);
    }
}
