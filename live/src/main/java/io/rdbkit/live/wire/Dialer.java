package io.rdbkit.live.wire;

import io.rdbkit.live.ServerException;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.DefaultJedisSocketFactory;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.exceptions.JedisException;

/** Opens connections with one URL's password, certificates and time-out: to its server, or to a node of its cluster. */
public final class Dialer {
    private final ServerUrl url;
    private final Credentials credentials;
    private final JedisClientConfig socketConfig;

    /** Reads the files that the URL names. A {@code password} takes the place of the URL's. */
    @SuppressWarnings("deprecation") // The newer SslOptions reads only key stores from files, and logs through SLF4J.
    public Dialer(ServerUrl url, @Nullable String password) throws IOException {
        this.url = url;
        credentials = Credentials.of(url, password);
        DefaultJedisClientConfig.Builder config = DefaultJedisClientConfig.builder()
                .connectionTimeoutMillis((int) url.timeout().toMillis())
                .socketTimeoutMillis(0); // TimedSocket keeps the time, for writes too.
        if (url.usesTls()) {
            SSLParameters parameters = new SSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            config.ssl(true).sslSocketFactory(Tls.socketFactory(url)).sslParameters(parameters);
        }
        socketConfig = config.build();
    }

    public ServerUrl url() {
        return url;
    }

    /** Whether a node's name must be the one in its certificate. */
    public boolean checksHostNames() {
        return url.usesTls();
    }

    /** Connects and authenticates. */
    public Link connect(Endpoint node) throws IOException {
        Peer peer = new Peer(url.nameOf(node), credentials);
        TimedSocket socket = new TimedSocket(url.timeout(), failure -> broken(peer, failure));
        Link link = new Link(peer, socket);
        try {
            open(socket, node, peer);
            link.authenticate(credentials);
            return link;
        } catch (IOException | RuntimeException e) {
            link.close();
            throw e;
        }
    }

    private void open(TimedSocket socket, Endpoint node, Peer peer) throws ServerException {
        try {
            if (node.isSocketFile()) {
                socket.connectTo(node.host());
            } else {
                socket.adopt(new DefaultJedisSocketFactory(new HostAndPort(node.host(), node.port()), socketConfig)
                        .createSocket());
            }
        } catch (IOException | JedisException | IllegalArgumentException e) {
            // Jedis tries each of a name's addresses, and keeps their failures as suppressed ones.
            Throwable reason =
                    e.getSuppressed().length > 0 ? e.getSuppressed()[0] : e.getCause() != null ? e.getCause() : e;
            throw peer.failure(
                    "cannot be reached: " + (reason instanceof UnknownHostException ? "no such host" : inert(reason))
                            + ". Check the address, and that the server is running.");
        }
    }

    private ServerException broken(Peer peer, @Nullable IOException failure) {
        if (failure == null) {
            return peer.failure("did not answer within " + url.timeout().toMillis() / 1000.0
                    + " s. If it is only slow, add ?timeout=SECONDS to its URL. If it "
                    + (url.usesTls() ? "does not use" : "needs")
                    + " TLS, start the URL with " + (url.usesTls() ? "redis://." : "rediss://."));
        }
        if (failure instanceof SSLException && failure.getCause() instanceof CertificateException) {
            return peer.failure(
                    "is not trusted: " + inert(failure)
                            + ". Its certificate must name this host, and come from an authority that Java knows or that ?cacert=FILE holds.");
        }
        return peer.failure("dropped the connection (" + inert(failure) + ")."
                + (peer.hasAnswered
                        ? ""
                        : url.usesTls()
                                ? " If it wants a client certificate, add cert=FILE&key=FILE to its URL."
                                : " If it needs TLS, start its URL with rediss://."));
    }

    private static String inert(Throwable failure) {
        return Bytes.of(String.valueOf(failure.getMessage())).abbreviate(300);
    }
}
