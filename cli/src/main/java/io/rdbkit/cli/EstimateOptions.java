package io.rdbkit.cli;

import io.rdbkit.inspector.MemoryOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code memory} and {@code report} both take. */
final class EstimateOptions {
    @Mixin
    ServerOptions server = new ServerOptions();

    @Option(
            names = "--top",
            paramLabel = "N",
            order = 20,
            description =
                    "List N of the largest and of the hottest keys, up to 1000. The default is 10 in text, else 100.")
    @Nullable
    Integer topCount;

    @Option(
            names = "--separators",
            paramLabel = "CHARS",
            order = 21,
            description = "The characters that end a prefix. The default is ':/|'.")
    String separators = MemoryOptions.defaults().separators();

    @Mixin
    FilterOptions filters = new FilterOptions();

    @Mixin
    ThreadsOption threads = new ThreadsOption();

    MemoryOptions applyTo(MemoryOptions defaults) {
        MemoryOptions options = defaults.withAllocator(server.allocator())
                .withTopCount(topCount == null ? defaults.topCount() : topCount)
                .withSeparators(separators)
                .withFilter(filters.filter())
                .withThreads(threads.count());
        return server.server().map(options::withServer).orElse(options);
    }
}
