package io.rdbkit.inspector;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.inspector.info.Survey;
import io.rdbkit.inspector.memory.Estimation;
import io.rdbkit.inspector.memory.MemoryJson;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * Where the memory goes once a server with default settings has loaded a snapshot. Sizes are those of {@code MEMORY
 * USAGE key SAMPLES 0}. Keys that have expired count too.
 *
 * <pre>{@code
 * MemoryOptions options = MemoryOptions.defaults().withServer(Target.parse("redis-7.0"));
 * for (Prefix prefix : MemoryReport.estimate(Source.of(Path.of("dump.rdb")), options).prefixes().children()) {
 *     System.out.println(prefix.pattern() + " " + prefix.byteCount());
 * }
 * }</pre>
 *
 * <p>Do not implement this interface.
 */
public interface MemoryReport {
    /**
     * Reads a whole snapshot, in fixed memory.
     *
     * @throws RdbException if the input is damaged or unsupported
     */
    static MemoryReport estimate(Source input, MemoryOptions options) throws IOException {
        try (RecordDecoder file = RecordDecoder.open(input)) {
            Estimation estimation = new Estimation(file.header(), options);
            ParallelScan.run(
                    file, options.threads(), batch -> estimation.newListener().asWorker(options.filter()));
            Ending ending = file.readTrailer(OutputStream.nullOutputStream());
            return estimation.finish(Survey.remarksOnEnding(file, ending));
        }
    }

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
