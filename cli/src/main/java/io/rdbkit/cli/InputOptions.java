package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a snapshot that is named on the command line is opened. */
final class InputOptions {
    static final String DESCRIPTION =
            "A snapshot, compressed or archived or not; an append-only file or folder; or - for standard input.";

    @Option(
            names = "--member",
            paramLabel = "NAME",
            order = 80,
            description = "Which snapshot to read from an archive that has several.")
    @Nullable
    String member;

    /** The named input, with a progress bar on a terminal. */
    Source source(String name, Console console) {
        Source source = plainSource(name, console);
        return console.showingProgress(member == null ? source : source.withMember(member));
    }

    static Source plainSource(String name, Console console) {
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
