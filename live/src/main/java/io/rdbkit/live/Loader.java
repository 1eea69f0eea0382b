package io.rdbkit.live;

import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Loss;
import io.rdbkit.live.LoadStoppedException.Reason;
import io.rdbkit.live.load.Load;
import io.rdbkit.live.load.Stop;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;

/**
 * Loads a snapshot into a running server or cluster.
 *
 * <pre>{@code
 * LoadOptions options = LoadOptions.defaults().withCheck(true);
 * LoadReport report = Loader.load(Source.of(Path.of("dump.rdb")), Server.at("redis://cache.example"), options);
 * }</pre>
 *
 * <p>The input is first converted for that server into a private temporary file, and all that can be known to go wrong
 * is found before the first write. The input's progress listener also hears how much of that file has been sent.
 */
public final class Loader {
    private Loader() {}

    /**
     * Loads a snapshot. Only a {@link LoadStoppedException} can follow a write.
     *
     * @throws RdbException if the input is damaged or unsupported
     * @throws DataLossException if the server cannot hold some data, and that loss is not allowed
     * @throws ServerException if the server cannot be reached, or lacks a module, a database or memory
     * @throws LoadStoppedException if keys exist already, the writing stops, or the check finds a difference
     */
    public static LoadReport load(Source input, Server server, LoadOptions options) throws IOException {
        try (Load load = new Load(server.dialer(), options)) {
            LoadReport plan = load.prepare(input, false);
            if (!plan.losses().stream().allMatch(Loss::isAllowed)) {
                throw new DataLossException("loading " + server, plan.losses());
            }
            try {
                load.write();
                return load.report();
            } catch (Stop stop) {
                throw new LoadStoppedException(stop.reason(), String.valueOf(stop.getMessage()), load.report(), null);
            } catch (IOException failure) {
                throw new LoadStoppedException(
                        Reason.FAILURE, String.valueOf(failure.getMessage()), load.report(), failure);
            }
        }
    }

    /**
     * Does all that {@link #load} does before its first write, and reports what it would write. Existing keys, and
     * losses that are not allowed, are reported and not thrown.
     */
    public static LoadReport dryRun(Source input, Server server, LoadOptions options) throws IOException {
        try (Load load = new Load(server.dialer(), options)) {
            return load.prepare(input, true);
        }
    }
}
