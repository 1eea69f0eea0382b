package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.converter.FlagValues;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.replay.ReplayOptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a snapshot that is named on the command line is opened, or made by replaying a log. */
final class InputOptions extends StoredInputOptions {
    static final String DESCRIPTION = "A snapshot, compressed or archived or not; an append-only file or folder;"
            + " a server's URL; or - for standard input.";

    private static final String NUMBER = "[-+]?\\d{1,18}";

    @Option(names = "--replay", order = 75, description = "Apply an append-only log's commands, and read the result.")
    boolean replay;

    @Option(
            names = "--until",
            paramLabel = "TIME",
            order = 76,
            description = "Replay up to this time, such as 2026-01-31T12:00:00Z. The log must have timestamps.")
    @Nullable
    String until;

    @Option(
            names = "--stop-before",
            paramLabel = "N",
            order = 77,
            description = "Replay only the commands before this one, as `rdbkit log` numbers them.")
    @Nullable
    String stopBefore;

    @Option(
            names = "--skip-command",
            paramLabel = "NAME|N",
            order = 78,
            split = ",",
            description =
                    "Replay without the commands of this name, or the one of this number, and their transactions.")
    List<String> skipped = new ArrayList<>();

    private final Set<String> replayedNames = new HashSet<>();

    /** Each option that chooses among the commands asks for a replay too. */
    boolean replays() {
        return replay || until != null || stopBefore != null || !skipped.isEmpty();
    }

    @Override
    Source source(String name, @Nullable String archiveMember, Console console) {
        if (!replays()) {
            return super.source(name, archiveMember, console);
        }
        ReplayOptions options = replayOptions();
        replayedNames.add(name);
        return new ReplayedInput(
                        super.source(name, archiveMember, console), options, () -> replayedNames.size() == 1, console)
                .source();
    }

    private ReplayOptions replayOptions() {
        ReplayOptions options = ReplayOptions.defaults();
        if (until != null) {
            options = options.withUntil(FlagValues.time(until, "--until"));
        }
        if (stopBefore != null) {
            if (!stopBefore.strip().matches(NUMBER)) {
                throw new UsageException(
                        "--stop-before takes a command's number, as `rdbkit log` shows it, not '" + stopBefore + "'.");
            }
            options = options.withStopBefore(Long.parseLong(stopBefore.strip()));
        }
        for (String command : skipped) {
            options = command.strip().matches(NUMBER)
                    ? options.withSkippedCommand(Long.parseLong(command.strip()))
                    : options.withSkippedCommand(command);
        }
        return options;
    }

    static Source plainSource(String name, Console console) {
        if (ServerArguments.isServer(name)) {
            return new ServerInput(name, console).source();
        }
        if (!name.equals(Arguments.STANDARD_STREAM)) {
            return Source.of(PathArguments.path(name));
        }
        if (console.isInputTerminal()) {
            throw new UsageException(
                    "- stands for standard input, but that is the terminal. Pipe a file in, or name one.");
        }
        return Source.of(console.in(), "standard input");
    }

    static void checkOneStandardInput(List<String> names) {
        if (Collections.frequency(names, Arguments.STANDARD_STREAM) > 1) {
            throw new UsageException("standard input can be read only once. Give - for one input at most.");
        }
    }
}
