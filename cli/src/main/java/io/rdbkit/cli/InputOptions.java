package io.rdbkit.cli;

import io.rdbkit.reader.Source;
import java.nio.file.Path;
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
        Source source;
        if (!name.equals(Arguments.STANDARD_STREAM)) {
            source = Source.of(Path.of(name));
        } else if (console.isInputTerminal()) {
            throw new IllegalArgumentException(
                    "- stands for standard input, but that is the terminal. Pipe a file in, or name one.");
        } else {
            source = Source.of(console.in(), "standard input");
        }
        return console.showingProgress(member == null ? source : source.withMember(member));
    }
}
