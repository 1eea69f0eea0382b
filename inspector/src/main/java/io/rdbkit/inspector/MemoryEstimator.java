package io.rdbkit.inspector;

import io.rdbkit.inspector.survey.info.Endings;
import io.rdbkit.inspector.survey.memory.Estimation;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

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
        try (RecordDecoder file = RecordDecoder.open(input)) {
            Estimation estimation = new Estimation(file.header(), options);
            ParallelScan.run(
                    file, options.threads(), batch -> estimation.newListener().asWorker(options.filter()));
            Ending ending = file.readTrailer(OutputStream.nullOutputStream());
            return estimation.finish(Endings.warnings(file, ending));
        }
    }
}
