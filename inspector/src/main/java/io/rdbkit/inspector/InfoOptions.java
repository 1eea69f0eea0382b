package io.rdbkit.inspector;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.scan.Threads;

/** How to describe a snapshot. Immutable: each {@code with} method returns a changed copy. */
public final class InfoOptions {
    private final KeyFilter filter;
    private final int threads;

    private InfoOptions(KeyFilter filter, int threads) {
        this.filter = filter;
        this.threads = threads;
    }

    /** Every key, on all cores. */
    public static InfoOptions defaults() {
        return new InfoOptions(KeyFilter.all(), Threads.available());
    }

    /** Counts only the keys that the filter accepts. What is said of servers and of the file still covers all keys. */
    public InfoOptions withFilter(KeyFilter filter) {
        return new InfoOptions(requireNonNull(filter), threads);
    }

    /** Works on up to this many threads. The result does not depend on it. */
    public InfoOptions withThreads(int threads) {
        return new InfoOptions(filter, Threads.checked(threads));
    }

    /** Which keys are counted. */
    public KeyFilter filter() {
        return filter;
    }

    /** The most threads that are used. */
    public int threads() {
        return threads;
    }
}
