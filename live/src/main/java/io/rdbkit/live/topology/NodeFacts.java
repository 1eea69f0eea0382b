package io.rdbkit.live.topology;

import io.rdbkit.converter.Target;
import io.rdbkit.live.ServerException;
import io.rdbkit.live.wire.Link;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.Dialect;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What one server says of itself. {@code INFO} counts as dangerous and is often denied, so {@code HELLO}, which every
 * user may run, stands in for it. A server that answers neither leaves every fact unknown.
 */
public final class NodeFacts {
    private static final Pattern RELEASE = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})\\.\\d{1,4}");
    private static final Pattern DATABASE = Pattern.compile("db(\\d{1,9})");

    /** Modules that come with a server, and keep all their data in keys. */
    private static final List<String> MODULES_WITHOUT_AUX = List.of("lua", "vectorset", "ReJSON", "json", "bf");

    private final Map<String, String> info = new HashMap<>();
    private final boolean hasInfo;
    private final long clockOffsetMillis;
    private boolean hasModulesWithAux;

    private NodeFacts(Link link) throws IOException {
        Reply reply = link.call("INFO");
        hasInfo = !reply.isError();
        if (hasInfo) {
            reply.text()
                    .lines()
                    .map(line -> line.split(":", 2))
                    .filter(sides -> sides.length == 2)
                    .forEach(sides -> info.put(sides[0], sides[1]));
        }
        readHello(link.call("HELLO", 2));
        if (mode().equals("sentinel")) {
            throw link.peer().failure("is a Sentinel, which holds no data. Give the address of its master.");
        }
        if (info.getOrDefault("loading", "0").equals("1")) {
            throw link.peer().failure("is still loading its data. Try again when it has finished.");
        }
        long asked = System.currentTimeMillis();
        Reply time = link.call("TIME");
        clockOffsetMillis = time.isError() ? 0 : millisOf(time) - asked;
    }

    public static NodeFacts ask(Link link) throws IOException {
        return new NodeFacts(link);
    }

    private void readHello(Reply hello) throws ServerException {
        if (!hello.isError()) {
            boolean isValkey = hello.field("server").text().equals("valkey");
            info.putIfAbsent(
                    isValkey ? "valkey_version" : "redis_version",
                    hello.field("version").text());
            info.putIfAbsent("redis_mode", hello.field("mode").text());
            for (Reply module : hello.fields().containsKey("modules")
                    ? hello.field("modules").items()
                    : List.<Reply>of()) {
                hasModulesWithAux |=
                        !MODULES_WITHOUT_AUX.contains(module.field("name").text());
            }
        }
    }

    /** The time in a reply to {@code TIME}. */
    public static long millisOf(Reply time) throws ServerException {
        return time.item(0).number() * 1000 + time.item(1).number() / 1000;
    }

    /** {@code standalone}, {@code cluster} or {@code sentinel}; or empty text if that is unknown. */
    String mode() {
        return info.getOrDefault("server_mode", info.getOrDefault("redis_mode", ""));
    }

    public Dialect dialect() {
        return info.containsKey("valkey_version")
                ? Dialect.VALKEY
                : info.containsKey("mvcc_depth") ? Dialect.KEYDB : Dialect.REDIS;
    }

    /** The release, such as {@code 7.0.15}. */
    public Optional<String> release() {
        Matcher release = RELEASE.matcher(info.getOrDefault("valkey_version", info.getOrDefault("redis_version", "")));
        return release.lookingAt() ? Optional.of(release.group()) : Optional.empty();
    }

    /** The newest target of the server's family that is not newer than the server. */
    public Optional<Target> target() {
        Matcher release = RELEASE.matcher(release().orElse(""));
        if (!release.matches()) {
            return Optional.empty();
        }
        int major = Integer.parseInt(release.group(1));
        int minor = Integer.parseInt(release.group(2));
        return Target.all().stream()
                .filter(target -> target.dialect() == dialect())
                .filter(target -> target.dialect() == Dialect.KEYDB || !target.isAtLeast(major, minor + 1))
                .reduce((older, newer) -> newer);
    }

    /** A number from {@code INFO}, such as {@code used_memory}. */
    public OptionalLong number(String name) {
        String text = info.getOrDefault(name, "");
        return text.matches("\\d{1,18}") ? OptionalLong.of(Long.parseLong(text)) : OptionalLong.empty();
    }

    /** The databases that have keys, in ascending order, if {@code INFO} is allowed. */
    public Optional<List<Integer>> usedDatabases() {
        List<Integer> databases = info.keySet().stream()
                .map(DATABASE::matcher)
                .filter(Matcher::matches)
                .map(name -> Integer.valueOf(name.group(1)))
                .sorted()
                .toList();
        return hasInfo ? Optional.of(databases) : Optional.empty();
    }

    /** Whether a module is loaded that may have data outside any key, such as the definitions of indexes. */
    public boolean hasModulesWithAux() {
        return hasModulesWithAux;
    }

    /** How far the server's clock is ahead of this machine's, or 0 if {@code TIME} is denied. */
    long clockOffsetMillis() {
        return clockOffsetMillis;
    }
}
