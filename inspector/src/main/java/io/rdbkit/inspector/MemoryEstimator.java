package io.rdbkit.inspector;

import io.rdbkit.inspector.survey.memory.Estimation;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Works out where a server's memory would go, without a server.
 *
 * <pre>{@code
 * MemoryOptions options = MemoryOptions.defaults().withServer(Target.parse("redis-7.0"));
 * for (Prefix prefix : MemoryEstimator.estimate(Path.of("dump.rdb"), options).prefixes().children()) {
 *     System.out.println(prefix.pattern() + " " + prefix.byteCount());
 * }
 * }</pre>
 */
public final class MemoryEstimator {
    private MemoryEstimator() {}

    /** Estimates for a file. */
    public static MemoryReport estimate(Path input, MemoryOptions options) throws IOException {
        return estimate(Source.of(input), options);
    }

    /**
     * Reads a whole snapshot, in fixed memory.
     *
     * @throws RdbException if the input is damaged or unsupported
     */
    public static MemoryReport estimate(Source input, MemoryOptions options) throws IOException {
        return estimate(List.of(input), options);
    }

    /** Reads the snapshots of a cluster's nodes, and sums them up. The default server is the first one's writer. */
    public static MemoryReport estimate(List<Source> inputs, MemoryOptions options) throws IOException {
        Estimation estimation = new Estimation(options, inputs.size());
        for (Source input : inputs) {
            estimation.read(input);
        }
        return estimation.finish();
    }
}
