package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.converter.Compression;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.DestinationFolder;
import io.rdbkit.reader.UsageException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How an output that is named on the command line is written. */
final class OutputOptions {
    @Option(
            names = {"-f", "--force"},
            order = 81,
            description = "Replace an output that exists. An input is never replaced.")
    boolean force;

    @Option(
            names = "--compress",
            paramLabel = "FORMAT",
            order = 82,
            description = "Compress the output: gzip, zstd, lz4, xz, bzip2 or none. By default its extension decides.")
    @Nullable
    String compression;

    /** The named output, for text. */
    Destination forText(String name, Console console) {
        return destination(name, false, console);
    }

    /** The named output, for commands or a page, which must not reach a terminal. */
    Destination forProgram(String name, Console console) {
        refuseTerminal(name, console);
        return destination(name, false, console);
    }

    /** The named output, for a snapshot. */
    Destination forSnapshot(String name, Console console) {
        refuseTerminal(name, console);
        return destination(name, true, console);
    }

    private Destination destination(String name, boolean isSnapshot, Console console) {
        Destination destination = name.equals(Arguments.STANDARD_STREAM)
                ? Destination.of(console.data(), "standard output")
                : Destination.of(PathArguments.output(name, isSnapshot)).withOverwrite(force);
        if (compression != null) {
            destination = destination.withCompression(Compression.parse(compression));
        }
        if (destination.compression() != Compression.NONE) {
            refuseTerminal(name, console);
        }
        return destination;
    }

    /** The named folder, for several snapshots. */
    DestinationFolder folder(String name) {
        if (name.isEmpty() || name.equals(Arguments.STANDARD_STREAM)) {
            throw new UsageException("this command writes several files. Name a folder for them.");
        }
        DestinationFolder folder =
                DestinationFolder.of(PathArguments.path(name)).withOverwrite(force);
        return compression == null ? folder : folder.withCompression(Compression.parse(compression));
    }

    private static void refuseTerminal(String name, Console console) {
        if (name.equals(Arguments.STANDARD_STREAM) && console.isOutputTerminal()) {
            throw new UsageException("this output is not for a terminal. Name a file, or pipe it on.");
        }
    }
}
