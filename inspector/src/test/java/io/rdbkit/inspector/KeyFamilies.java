package io.rdbkit.inspector;

import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import redis.clients.jedis.Pipeline;

/**
 * Fills a server with families of keys: each type and encoding, small and large, with and without expiries. A key is
 * named {@code family:number}. The property {@code rdbkit.memory.scale} multiplies the number of keys.
 */
final class KeyFamilies {
    private static final int SCALE = Integer.getInteger("rdbkit.memory.scale", 1);
    private static final long FUTURE = 4_102_444_800_000L;

    private final Random random = new Random(17);
    private final Pipeline pipeline;

    private KeyFamilies(RedisServer server) {
        pipeline = server.jedis().pipelined();
    }

    /** Has a server write the families that it can hold. */
    static Path write(String serverName, Path dump, String... config) {
        try (RedisServer server = RedisServer.start(serverName, config)) {
            KeyFamilies families = new KeyFamilies(server);
            families.addStrings();
            families.addCollections();
            if (Servers.isAtLeast(serverName, 5, 0)) {
                families.addStreams();
            }
            if (Servers.isValkey(serverName)
                    ? Servers.isAtLeast(serverName, 9, 0)
                    : Servers.isAtLeast(serverName, 7, 4)) {
                families.addFieldExpiries();
            }
            if (!Servers.isValkey(serverName) && Servers.isAtLeast(serverName, 8, 8)) {
                families.addArrays();
            }
            return server.save(dump);
        }
    }

    private void addStrings() {
        both("counter", 200, key -> send("SET", key, random.nextInt(20_000)));
        both("integer", 200, key -> send("SET", key, random.nextLong() >> random.nextInt(40)));
        both("short-string", 300, key -> send("SET", key, text(between(0, 44))));
        both("middle-string", 300, key -> send("SET", key, text(between(45, 130))));
        both("long-string", 60, key -> send("SET", key, text(between(131, 5000))));
        family("huge-string", 3, key -> send("SET", key, text(between(60_000, 200_000))));
        both("long-name", 300, key -> send("SET", key + text(between(10, 150)), value()));
    }

    private void addCollections() {
        both("small-hash", 80, key -> addFields(key, between(1, 40), () -> 0));
        family("full-hash", 4, key -> addFields(key, between(400, 512), () -> 0));
        both("large-hash", 4, key -> addFields(key, between(513, 2500), () -> 0));
        family("small-hash-of-long-values", 150, key -> addFields(key, between(1, 12), () -> between(65, 300)));
        family("large-hash-of-long-values", 2, key -> addFields(key, between(513, 900), () -> between(65, 200)));
        family("hash-with-a-long-value", 150, key -> {
            addFields(key, between(1, 60), () -> 0);
            send("HSET", key, "long", text(100));
        });
        both("small-list", 80, key -> add("RPUSH", key, between(1, 60), n -> List.of(value())));
        both("large-list", 3, key -> add("RPUSH", key, between(1000, 4000), n -> List.of(value())));
        family(
                "list-of-long-values",
                5,
                key -> add("RPUSH", key, between(1, 9), n -> List.of(text(between(99, 12_000)))));
        both(
                "intset",
                60,
                key -> add("SADD", key, between(1, 200), n -> List.of(random.nextInt(1 << between(10, 30)))));
        family("large-set-of-integers", 5, key -> add("SADD", key, between(513, 2000), n -> List.of(random.nextInt())));
        both("small-set", 100, key -> add("SADD", key, between(1, 60), n -> List.of(value() + "m")));
        both("large-set", 12, key -> add("SADD", key, between(129, 1200), n -> List.of(value() + "m" + n)));
        family(
                "set-of-long-members",
                100,
                key -> add("SADD", key, between(1, 12), n -> List.of(text(between(65, 200)))));
        both("small-sorted-set", 60, key -> addMembers(key, between(1, 60), 0));
        both("large-sorted-set", 8, key -> addMembers(key, between(129, 1500), 0));
        family("sorted-set-of-long-members", 100, key -> addMembers(key, between(1, 20), between(65, 200)));
    }

    private void addStreams() {
        both("small-stream", 40, key -> addEntries(key, between(1, 12)));
        family("large-stream", 2, key -> addEntries(key, between(800, 1500)));
        family("stream-with-idle-groups", 20, key -> {
            addEntries(key, 3);
            for (int group = between(1, 4); group > 0; group--) {
                send("XGROUP", "CREATE", key, "group-" + group, "$");
                send("XREADGROUP", "GROUP", "group-" + group, value(), "STREAMS", key, 0);
            }
        });
        family("stream-whose-groups-share-no-pending-entry", 2, key -> {
            IntStream.range(0, 300).forEach(n -> send("XADD", key, 1_700_000_000_000L + 37L * n + "-0", "n", n));
            for (int group = 0; group < 2; group++) {
                send("XGROUP", "CREATE", key, group, 0);
                send("XREADGROUP", "GROUP", group, "worker", "STREAMS", key, ">");
                for (int n = group; n < 300; n += 2) {
                    send("XACK", key, group, 1_700_000_000_000L + 37L * n + "-0");
                }
            }
        });
        family("stream-with-pending-entries", 5, key -> {
            addEntries(key, 250);
            for (String group : List.of("billing", "mail").subList(0, between(1, 2))) {
                send("XGROUP", "CREATE", key, group, 0);
                for (int worker = between(1, 12); worker > 0; worker--) {
                    send(
                            "XREADGROUP",
                            "GROUP",
                            group,
                            "worker-" + worker,
                            "COUNT",
                            between(1, 40),
                            "STREAMS",
                            key,
                            ">");
                }
            }
        });
    }

    private void addFieldExpiries() {
        both("small-expiring-hash", 80, key -> addExpiring(key, between(1, 30), 1, 86_400_000));
        family("partly-expiring-hash", 40, key -> addExpiring(key, between(1, 200), 5, 86_400_000));
        family("large-hash-expiring-at-once", 4, key -> addExpiring(key, between(513, 1500), 1, 1));
        family("large-hash-expiring-in-a-minute", 3, key -> addExpiring(key, between(513, 1500), 1, 60_000));
        family("large-hash-expiring-in-a-day", 3, key -> addExpiring(key, between(513, 1500), 1, 86_400_000));
        family("expiring-hash-of-long-values", 100, key -> {
            addFields(key, between(1, 20), () -> between(65, 200));
            send("HPEXPIREAT", key, FUTURE, "FIELDS", 1, field(key, 0));
        });
    }

    private void addArrays() {
        both("small-array", 40, key -> add("ARINSERT", key, between(1, 60), n -> List.of(value())));
        family("large-array", 2, key -> add("ARINSERT", key, between(4000, 6000), n -> List.of(score())));
        family("sparse-array", 20, key -> {
            int range = 1 << between(8, 26);
            add("ARMSET", key, between(1, 60), n -> List.of(random.nextInt(range), value()));
        });
    }

    private void both(String name, int keyCount, Consumer<String> fill) {
        family(name, keyCount, fill);
        family(name + "-with-expiry", keyCount, fill);
        for (String key : keys(name + "-with-expiry:*")) {
            send("PEXPIREAT", key, FUTURE);
        }
        pipeline.sync();
    }

    private Iterable<String> keys(String pattern) {
        var keys = pipeline.keys(pattern);
        pipeline.sync();
        return keys.get();
    }

    private void family(String name, int keyCount, Consumer<String> fill) {
        for (int i = 0; i < SCALE * keyCount; i++) {
            fill.accept(name + ":" + i);
        }
        pipeline.sync();
    }

    private void addFields(String key, int count, IntSupplier padding) {
        add("HMSET", key, count, n -> List.of(field(key, n), value() + text(padding.getAsInt())));
    }

    /** Names differ from key to key. Otherwise a server's one hash seed would make all tables overflow alike. */
    private static String field(String key, int number) {
        return "f" + (key.hashCode() * 977 & 0xFFF) + "_" + number;
    }

    private void addExpiring(String key, int count, int step, int spreadMillis) {
        addFields(key, count, () -> 0);
        for (int n = 0; n < count; n += step) {
            send("HPEXPIREAT", key, FUTURE + random.nextInt(spreadMillis), "FIELDS", 1, field(key, n));
        }
    }

    private void addMembers(String key, int count, int padding) {
        add("ZADD", key, count, n -> List.of(score(), field(key, n) + text(padding)));
    }

    private void addEntries(String key, int count) {
        long millis = 1_700_000_000_000L;
        for (int n = 0; n < count; n++) {
            millis += random.nextInt(3) * (long) random.nextInt(5000);
            send("XADD", key, millis + "-" + n, "kind", value(), "amount", random.nextInt(1000));
        }
    }

    private void add(String command, String key, int count, IntFunction<List<Object>> element) {
        List<Object> arguments = new ArrayList<>(List.of(key));
        IntStream.range(0, count).mapToObj(element).forEach(arguments::addAll);
        send(command, arguments.toArray());
    }

    private void send(String command, Object... arguments) {
        pipeline.sendCommand(
                () -> Latin1.bytes(command),
                Stream.of(arguments).map(Latin1::bytes).toArray(byte[][]::new));
    }

    private int between(int least, int most) {
        return least + random.nextInt(most - least + 1);
    }

    private String text(int length) {
        return String.valueOf((char) between('g', 'z')).repeat(length);
    }

    private String score() {
        return switch (random.nextInt(3)) {
            case 0 -> "" + random.nextInt(100_000);
            case 1 -> "" + random.nextInt(100_000) / 100.0;
            default -> (1_700_000_000 + random.nextInt(1_000_000)) + "." + between(101, 999);
        };
    }

    private String value() {
        return switch (random.nextInt(4)) {
            case 0 -> "" + random.nextInt(100);
            case 1 -> "" + (random.nextLong() >> random.nextInt(64));
            case 2 -> Long.toHexString(random.nextLong());
            default -> text(between(1, 12)) + random.nextInt(1000);
        };
    }
}
