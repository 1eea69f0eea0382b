package io.rdbkit.live;

import static java.util.Objects.requireNonNull;

import io.rdbkit.live.read.Capture;
import io.rdbkit.live.topology.Topology;
import io.rdbkit.live.wire.Dialer;
import io.rdbkit.live.wire.ServerUrl;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A running server, or the cluster that it is a node of. Immutable, and it holds no connection.
 *
 * <pre>{@code
 * try (ServerSnapshot snapshot = Server.at("rediss://backup@cache.example?password-file=secret").read()) {
 *     Converter.convert(snapshot.source(), Destination.of(Path.of("backup.rdb")), ConvertOptions.defaults());
 * }
 * }</pre>
 */
public final class Server {
    private final ServerUrl url;
    private final @Nullable String password;

    private Server(ServerUrl url, @Nullable String password) {
        this.url = url;
        this.password = password;
    }

    /**
     * The server at {@code redis://[user:password@]host[:port]}, at the same with {@code rediss://} for TLS, or at
     * {@code unix:///path}. The URL may have the parameters {@code password-file}, {@code password-env}, {@code cacert},
     * {@code cert}, {@code key}, {@code timeout} in seconds, and {@code read=scan} or {@code read=sync}. If it gives no password and the
     * server wants one, that is taken from the environment variable {@code RDBKIT_PASSWORD}.
     *
     * @throws UsageException if the URL is malformed; the message does not quote it
     */
    public static Server at(String url) {
        return new Server(new ServerUrl(url), null);
    }

    /** The same server with this password, for the URL's user if it names one. */
    public Server withPassword(String password) {
        return new Server(url, requireNonNull(password));
    }

    /**
     * Reads all that the server holds, or all the masters of its cluster: by replication where that is allowed and
     * leaves its {@code dump.rdb} alone, and
     * otherwise key by key. It changes no data.
     *
     * @throws ServerException if the server cannot be reached or read
     */
    public ServerSnapshot read() throws IOException {
        Capture capture = new Capture(new Topology(dialer()));
        try {
            return new ServerSnapshot(capture, capture.run());
        } catch (IOException | RuntimeException e) {
            capture.close();
            throw e;
        }
    }

    Dialer dialer() throws IOException {
        return new Dialer(url, password);
    }

    /** The URL without its user, password and parameters. */
    @Override
    public String toString() {
        return url.toString();
    }
}
