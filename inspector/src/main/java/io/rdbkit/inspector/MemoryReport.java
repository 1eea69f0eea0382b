package io.rdbkit.inspector;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.inspector.survey.memory.MemoryJson;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * Where the memory goes once a server with default settings has loaded a snapshot. Sizes are those of {@code MEMORY
 * USAGE key SAMPLES 0}. Keys that have expired count too.
 *
 * <p>{@link MemoryEstimator} makes one. Do not implement this interface.
 */
public interface MemoryReport {

    /** The server that the estimate is for. */
    Target server();

    /** That server's allocator. */
    Allocator allocator();

    /** Totals by database, type and the server's encoding. */
    Keyspace keyspace();

    /** The time that expiries are measured from: when the snapshot was written, or now if it does not say. */
    Instant referenceTime();

    /**
     * Totals by time to live, in this order: {@code expired}, {@code hour}, {@code day}, {@code week}, {@code month},
     * {@code year}, {@code later} and {@code never}. A key is in the first period that it expires within.
     */
    Map<String, KeyTotals> byExpiry();

    /** Totals by each key's cost, rounded up to a power of two, in ascending order and with no gaps. */
    Map<Long, KeyTotals> bySize();

    /** The keys that cost most, the largest first, and equal ones in the file's order. */
    List<KeyEstimate> largestKeys();

    /** The keys with the highest access counters. Only a server with an LFU policy writes those. */
    List<KeyEstimate> hottestKeys();

    /** The root of the prefix tree. */
    Prefix prefixes();

    /** False if there were too many names to hold. Some keys of a named prefix may then count under {@code *}. */
    boolean arePrefixesExact();

    /** What the figures leave out or only guess. */
    List<Remark> remarks();

    /** All of this as the JSON object that {@code rdbkit memory --json} prints, on one line. */
    default String toJson() {
        return MemoryJson.of(this);
    }
}
