package io.rdbkit.cli;

import io.rdbkit.reader.UsageException;
import picocli.CommandLine.Option;

/** How many threads a command may use. */
final class ThreadsOption {
    @Option(
            names = "--threads",
            paramLabel = "N",
            order = 90,
            description = "Use up to N threads. The default is one for each core. The result is the same.")
    int threads = Runtime.getRuntime().availableProcessors();

    int count() {
        if (threads < 1) {
            throw new UsageException("--threads takes a number from 1 up, not " + threads + ".");
        }
        return threads;
    }
}
