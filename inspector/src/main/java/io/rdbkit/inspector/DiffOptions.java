package io.rdbkit.inspector;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.scan.Threads;

/** How to compare. Immutable: each {@code with} method returns a changed copy. */
public final class DiffOptions {
    private final KeyFilter filter;
    private final long limit;
    private final int threads;

    private DiffOptions(KeyFilter filter, long limit, int threads) {
        this.filter = filter;
        this.limit = limit;
        this.threads = threads;
    }

    /** Compares everything, on all cores, and lists the first 100 differences. */
    public static DiffOptions defaults() {
        return new DiffOptions(KeyFilter.all(), 100, Threads.available());
    }

    /** Compares only the keys that the filter accepts, and neither functions nor modules' aux data. */
    public DiffOptions withFilter(KeyFilter filter) {
        return new DiffOptions(requireNonNull(filter), limit, threads);
    }

    /** Lists at most this many differences. All are counted. */
    public DiffOptions withLimit(long limit) {
        if (limit < 0) {
            throw new UsageException("the limit must be at least 0, not " + limit);
        }
        return new DiffOptions(filter, limit, threads);
    }

    /** Works on up to this many threads. The result does not depend on it. */
    public DiffOptions withThreads(int threads) {
        return new DiffOptions(filter, limit, Threads.checked(threads));
    }

    /** Which keys are compared. */
    public KeyFilter filter() {
        return filter;
    }

    /** The most differences that are listed. */
    public long limit() {
        return limit;
    }

    /** The most threads that are used. */
    public int threads() {
        return threads;
    }
}
