package io.rdbkit.inspector;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.scan.Threads;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How to compare. Immutable: each {@code with} method returns a changed copy. */
public final class DiffOptions {
    private final KeyFilter filter;
    private final long limit;
    private final int threads;
    private final @Nullable Instant time;
    private final boolean ignoresExpiries;
    private final boolean ignoresConsumerTimes;

    private DiffOptions(
            KeyFilter filter,
            long limit,
            int threads,
            @Nullable Instant time,
            boolean ignoresExpiries,
            boolean ignoresConsumerTimes) {
        this.filter = filter;
        this.limit = limit;
        this.threads = threads;
        this.time = time;
        this.ignoresExpiries = ignoresExpiries;
        this.ignoresConsumerTimes = ignoresConsumerTimes;
    }

    /** Compares everything, on all cores, and lists the first 100 differences. */
    public static DiffOptions defaults() {
        return new DiffOptions(KeyFilter.all(), 100, Threads.available(), null, false, false);
    }

    /** Compares only the keys that the filter accepts, and neither functions nor modules' aux data. */
    public DiffOptions withFilter(KeyFilter filter) {
        return new DiffOptions(requireNonNull(filter), limit, threads, time, ignoresExpiries, ignoresConsumerTimes);
    }

    /** Lists at most this many differences. All are counted. */
    public DiffOptions withLimit(long limit) {
        if (limit < 0) {
            throw new UsageException("the limit must be at least 0, not " + limit);
        }
        return new DiffOptions(filter, limit, threads, time, ignoresExpiries, ignoresConsumerTimes);
    }

    /** Works on up to this many threads. The result does not depend on it. */
    public DiffOptions withThreads(int threads) {
        return new DiffOptions(filter, limit, Threads.checked(threads), time, ignoresExpiries, ignoresConsumerTimes);
    }

    /** Leaves out of both inputs the keys, fields and members that have expired by this time. */
    public DiffOptions withTime(Instant time) {
        return new DiffOptions(filter, limit, threads, requireNonNull(time), ignoresExpiries, ignoresConsumerTimes);
    }

    /** Whether another expiry of a key, field or member, or none, counts as no difference. */
    public DiffOptions withExpiriesIgnored(boolean ignoresExpiries) {
        return new DiffOptions(filter, limit, threads, time, ignoresExpiries, ignoresConsumerTimes);
    }

    /** Whether it is no difference when a stream's consumers were last seen and active, which no command can set. */
    public DiffOptions withConsumerTimesIgnored(boolean ignoresConsumerTimes) {
        return new DiffOptions(filter, limit, threads, time, ignoresExpiries, ignoresConsumerTimes);
    }

    /** Whether consumers' times are left uncompared. */
    public boolean ignoresConsumerTimes() {
        return ignoresConsumerTimes;
    }

    /** The time by which what has expired is left out. */
    public Optional<Instant> time() {
        return Optional.ofNullable(time);
    }

    /** Whether expiries are left uncompared. */
    public boolean ignoresExpiries() {
        return ignoresExpiries;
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
