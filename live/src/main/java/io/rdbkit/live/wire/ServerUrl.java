package io.rdbkit.live.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.reader.UsageException;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A server's URL, taken apart. Any part of a malformed URL may be a password, so no error quotes one.
 *
 * <pre>
 * redis[s]://[[user]:password@]host[:port][/0][?name=value&amp;...]
 * unix://[[user]:password@]/path[?name=value&amp;...]
 * </pre>
 */
public final class ServerUrl {
    private static final int DEFAULT_PORT = 6379;
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);
    private static final List<String> TLS_PARAMETERS = List.of("cacert", "cert", "key");
    private static final List<String> PARAMETERS =
            List.of("password-file", "password-env", "cacert", "cert", "key", "timeout", "read");
    private static final Pattern PARTS = Pattern.compile(
            "(?is)(?<scheme>rediss?|valkeys?|unix)://(?:(?<login>[^/?#]*)@)?(?<host>[^/?#@]*)(?<path>[^?#]*)(?:\\?(?<query>[^#]*))?");
    private static final Pattern HOST = Pattern.compile("(?:([\\w.-]+)|\\[([\\p{XDigit}:.]+)])(?::(\\d{1,5}))?");
    private static final String ESCAPING =
            "In a password or a file's name, write / ? # @ & % as %2F %3F %23 %40 %26 %25.";

    private final boolean usesTls;
    private final Endpoint endpoint;
    private final @Nullable String login;
    private final Map<String, String> parameters = new HashMap<>();
    private final Duration timeout;

    public ServerUrl(String text) {
        Matcher parts = PARTS.matcher(text.strip());
        if (!parts.matches()) {
            throw new UsageException(
                    "a server's URL looks like redis://host:6379, rediss://user:password@host or unix:///path. "
                            + ESCAPING);
        }
        String scheme = parts.group("scheme").toLowerCase(Locale.ROOT);
        usesTls = scheme.equals("rediss") || scheme.equals("valkeys");
        login = parts.group("login");
        if (text.strip().indexOf('@', parts.end("host")) >= 0) {
            // The "host" may then be the start of a password, and must be neither shown nor looked up.
            throw new UsageException("a server's URL has an @ after its host. " + ESCAPING);
        }
        endpoint = scheme.equals("unix")
                ? socketFile(parts.group("host"), parts.group("path"))
                : hostAndPort(parts.group("host"), parts.group("path"));
        readParameters(parts.group("query"));
        timeout = readTimeout();
    }

    private static Endpoint socketFile(String host, String path) {
        if (!host.isEmpty() || path.length() < 2) {
            throw new UsageException(
                    "a Unix socket's URL has three slashes and a full path, as in unix:///run/redis.sock.");
        }
        return Endpoint.ofSocketFile(decode(path));
    }

    private static Endpoint hostAndPort(String host, String path) {
        Matcher address = HOST.matcher(host);
        int port =
                !address.matches() ? 0 : address.group(3) == null ? DEFAULT_PORT : Integer.parseInt(address.group(3));
        if (port < 1 || port > 65535) {
            throw new UsageException(
                    "a server's URL needs a host, and a port from 1 to 65535 unless it is 6379, as in redis://host:6380 or redis://[::1].");
        }
        if (!path.matches("/?|/0/?")) {
            throw new UsageException(
                    "a URL stands for a whole server, with all its databases. Choose one with --db, or move one with --move-db.");
        }
        return new Endpoint(address.group(1) == null ? address.group(2) : address.group(1), port);
    }

    private void readParameters(@Nullable String query) {
        for (String pair : query == null || query.isEmpty() ? new String[0] : query.split("&", -1)) {
            String[] sides = pair.split("=", 2);
            String name = sides[0].toLowerCase(Locale.ROOT).replace('_', '-');
            if (!PARAMETERS.contains(name) || sides.length < 2 || sides[1].isEmpty()) {
                throw new UsageException("a server's URL takes these parameters, each as NAME=VALUE: "
                        + String.join(", ", PARAMETERS) + ".");
            }
            if (parameters.put(name, decode(sides[1])) != null) {
                throw new UsageException("a server's URL has the parameter " + name + " twice.");
            }
            if (TLS_PARAMETERS.contains(name) && !usesTls) {
                throw new UsageException("the parameter " + name + " is for TLS. Start the URL with rediss://.");
            }
        }
        if (!parameters.getOrDefault("read", "scan").matches("(?i)scan|sync")) {
            throw new UsageException(
                    "the parameter read takes scan or sync. Without it, replication is used where it does no harm.");
        }
    }

    private Duration readTimeout() {
        String seconds = parameters.get("timeout");
        if (seconds == null) {
            return DEFAULT_TIMEOUT;
        }
        long millis = seconds.matches("\\d{1,5}(\\.\\d{1,3})?s?")
                ? Math.round(1000 * Double.parseDouble(seconds.replace("s", "")))
                : 0;
        if (millis == 0) {
            throw new UsageException("the parameter timeout takes seconds above 0, such as 120 or 0.5.");
        }
        return Duration.ofMillis(millis);
    }

    static String decode(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException quotesTheText) {
            throw new UsageException("a server's URL has a % that two hex digits do not follow. " + ESCAPING);
        }
    }

    public Endpoint endpoint() {
        return endpoint;
    }

    public Duration timeout() {
        return timeout;
    }

    /** Whether the user has asked that the server be read without replication. */
    public boolean prefersScan() {
        return "scan".equalsIgnoreCase(parameters.get("read"));
    }

    /** Whether to replicate even if the server saves over its own snapshot for that. */
    public boolean prefersSync() {
        return "sync".equalsIgnoreCase(parameters.get("read"));
    }

    boolean usesTls() {
        return usesTls;
    }

    /** What stands before the {@code @}, still escaped. */
    @Nullable
    String login() {
        return login;
    }

    @Nullable
    String parameter(String name) {
        return parameters.get(name);
    }

    /** What messages call a node that is reached in this way. */
    String nameOf(Endpoint node) {
        return (node.isSocketFile() ? "unix://" : usesTls ? "rediss://" : "redis://") + node;
    }

    /** The URL without its user, password and parameters. */
    @Override
    public String toString() {
        return nameOf(endpoint);
    }
}
