package io.rdbkit.inspector;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.Target;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.UsageException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How to estimate memory. Immutable: each {@code with} method returns a changed copy. */
public final class MemoryOptions {
    private static final int MAX_TOP_COUNT = 1000;

    private final InfoOptions scan;
    private final @Nullable Target server;
    private final Allocator allocator;
    private final String separators;
    private final int topCount;

    private MemoryOptions(
            InfoOptions scan, @Nullable Target server, Allocator allocator, String separators, int topCount) {
        this.scan = scan;
        this.server = server;
        this.allocator = allocator;
        this.separators = separators;
        this.topCount = topCount;
    }

    /** Every key, on the release that wrote the file with its own jemalloc, using all cores. */
    public static MemoryOptions defaults() {
        return new MemoryOptions(InfoOptions.defaults(), null, Allocator.JEMALLOC, ":/|", 100);
    }

    /** Estimates for this server. Data that it cannot hold counts as on the first release that can. */
    public MemoryOptions withServer(Target server) {
        return new MemoryOptions(scan, requireNonNull(server), allocator, separators, topCount);
    }

    /** Estimates for a server that was built with this allocator. */
    public MemoryOptions withAllocator(Allocator allocator) {
        return new MemoryOptions(scan, server, requireNonNull(allocator), separators, topCount);
    }

    /**
     * Cuts keys into prefixes at each of these characters, which by default are {@code :/|}.
     *
     * @throws UsageException unless each is a space or an ASCII punctuation mark other than {@code *}
     */
    public MemoryOptions withSeparators(String separators) {
        if (!separators.matches("[ \\p{Punct}&&[^*]]*")) {
            throw new UsageException("separators are punctuation marks other than *, such as ':/.', not '"
                    + Bytes.of(separators) + "'.");
        }
        return new MemoryOptions(scan, server, allocator, separators, topCount);
    }

    /**
     * Lists this many of the largest keys, and of the hottest. The default is 100.
     *
     * @throws UsageException unless it is from 0 to 1,000
     */
    public MemoryOptions withTopCount(int topCount) {
        if (topCount < 0 || topCount > MAX_TOP_COUNT) {
            throw new UsageException("from 0 to " + MAX_TOP_COUNT + " top keys can be listed, not " + topCount
                    + ". An export as csv has every key.");
        }
        return new MemoryOptions(scan, server, allocator, separators, topCount);
    }

    /** Counts only the keys that the filter accepts. */
    public MemoryOptions withFilter(KeyFilter filter) {
        return new MemoryOptions(scan.withFilter(filter), server, allocator, separators, topCount);
    }

    /** Works on up to this many threads. The result does not depend on it. */
    public MemoryOptions withThreads(int threads) {
        return new MemoryOptions(scan.withThreads(threads), server, allocator, separators, topCount);
    }

    /** The server, unless it is left to the input. */
    public Optional<Target> server() {
        return Optional.ofNullable(server);
    }

    /** The server's allocator. */
    public Allocator allocator() {
        return allocator;
    }

    /** The characters that end a prefix. */
    public String separators() {
        return separators;
    }

    /** How many of the largest and of the hottest keys are listed. */
    public int topCount() {
        return topCount;
    }

    /** Which keys are counted. */
    public KeyFilter filter() {
        return scan.filter();
    }

    /** The most threads that are used. */
    public int threads() {
        return scan.threads();
    }
}
