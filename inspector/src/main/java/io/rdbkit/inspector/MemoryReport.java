package io.rdbkit.inspector;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.inspector.survey.memory.MemoryJson;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Where the memory goes once a server has loaded a snapshot, or the nodes of a cluster have loaded one each. Sizes are
 * those of {@code MEMORY USAGE key SAMPLES 0}, except where {@code used_memory} is named. Keys that have expired count too.
 *
 * <p>{@link MemoryEstimator} makes one. Do not implement this interface.
 */
public interface MemoryReport {

    /** The server that the estimate is for: the first, if several are compared. */
    Target server();

    /** That server's allocator. */
    Allocator allocator();

    /** That server's settings. */
    ServerSettings settings();

    /**
     * What {@code INFO} would give as {@code used_memory}: the keys, the tables that index them, and an idle server's
     * own needs. For several inputs it is the sum of as many servers.
     */
    long usedMemoryBytes();

    /** The totals on each of the servers that are compared, starting with {@link #server()}. */
    List<ServerEstimate> servers();

    /** The packing thresholds that would save at least 2% of {@code used_memory} if they were raised. */
    List<SettingsAdvice> advice();

    /** Totals by database, type and the server's encoding. */
    Keyspace keyspace();

    /** When the latest input was written, or now if none says. Each input's expiries count from its own time. */
    Instant referenceTime();

    /**
     * Totals by time to live, in this order: {@code expired}, {@code hour}, {@code day}, {@code week}, {@code month},
     * {@code year}, {@code later} and {@code never}. A key is in the first period that it expires within.
     */
    Map<String, KeyTotals> byExpiry();

    /**
     * Totals by how long keys had not been used, in this order: up to a {@code minute}, {@code hour}, {@code day},
     * {@code week} and {@code month}, and {@code longer}. It is empty unless a server with an LRU policy wrote the file.
     */
    Map<String, KeyTotals> byIdleTime();

    /** Totals by each key's cost, rounded up to a power of two, in ascending order and with no gaps. */
    Map<Long, KeyTotals> bySize();

    /** The keys that cost most, the largest first, and equal ones in the file's order. */
    List<KeyEstimate> largestKeys();

    /** The keys with the highest access counters. Only a server with an LFU policy writes those. */
    List<KeyEstimate> hottestKeys();

    /** The keys that had been idle for longest, and of those the largest first. */
    List<KeyEstimate> coldestKeys();

    /** The root of the prefix tree. */
    Prefix prefixes();

    /** False if there were too many names to hold. Some keys of a named prefix may then count under {@code *}. */
    boolean arePrefixesExact();

    /** The change since the {@linkplain MemoryOptions#withOlder older snapshots}, if there are any. */
    Optional<Growth> growth();

    /**
     * One for each limit in the options that is exceeded: {@code key-size} counts the keys that are too large, and
     * {@code growth} the bytes that were gained.
     */
    List<Remark> exceededLimits();

    /** What the figures leave out or only guess. */
    List<Remark> remarks();

    /** All of this as the JSON object that {@code rdbkit memory --json} prints, on one line. */
    default String toJson() {
        return MemoryJson.of(this);
    }
}
