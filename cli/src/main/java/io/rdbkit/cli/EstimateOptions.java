package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.MemoryReport;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code memory} and {@code report} both take. */
final class EstimateOptions {
    static final String INPUTS = InputOptions.DESCRIPTION + " Several count as the nodes of one cluster.";

    @Mixin
    ServerOptions server = new ServerOptions();

    @Option(
            names = "--top",
            paramLabel = "N",
            order = 20,
            description =
                    "List N of the largest, the hottest and the coldest keys, up to 1000. The default is 10 in text, else 100.")
    @Nullable
    Integer topCount;

    @Option(
            names = "--separators",
            paramLabel = "CHARS",
            order = 21,
            description = "The characters that end a prefix. The default is ':/|'.")
    String separators = MemoryOptions.defaults().separators();

    @Mixin
    LimitOptions limits = new LimitOptions();

    @Mixin
    FilterOptions filters = new FilterOptions();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    MemoryOptions applyTo(MemoryOptions defaults, List<String> inputNames, InputOptions inputs, Console console)
            throws IOException {
        return limits.applyTo(server.applyTo(defaults, inputNames, inputs, console))
                .withTopCount(topCount == null ? defaults.topCount() : topCount)
                .withSeparators(separators)
                .withFilter(filters.filter(), filters.describe())
                .withThreads(threads.count());
    }

    /** Names each limit that is exceeded on standard error, where a scheduler looks, and returns the exit code. */
    int finish(MemoryReport report, Console console) throws IOException {
        console.flush();
        filters.warnOfUnmatchedNames(console);
        report.exceededLimits().forEach(limit -> console.remark(limit.message()));
        return report.exceededLimits().isEmpty() ? ExitCode.DONE : ExitCode.DIFFERENT;
    }
}
