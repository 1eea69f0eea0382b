package io.rdbkit.replay;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.replay.run.Replay;
import java.io.IOException;

/**
 * Applies an append-only log's commands to its snapshot, as a server does when it starts.
 *
 * <pre>{@code
 * try (ReplayedLog log = Replayer.replay(Source.of(folder), ReplayOptions.defaults().withSkippedCommand("FLUSHALL"))) {
 *     Converter.convert(log.snapshot(), Destination.of(output), ConvertOptions.defaults());
 * }
 * }</pre>
 */
public final class Replayer {
    private Replayer() {}

    /**
     * Replays a log of any kind. The keys that its commands touch are held in memory meanwhile, and the result waits in
     * a temporary file. A snapshot with no commands after it is its own result.
     *
     * @throws UnreplayableLogException if the result would lack the effect of some command
     * @throws RdbException if the log is damaged, or the heap cannot hold the keys
     * @throws UsageException if the options name a time or a number that the log does not reach
     */
    public static ReplayedLog replay(Source log, ReplayOptions options) throws IOException {
        return Replay.run(log, options);
    }
}
