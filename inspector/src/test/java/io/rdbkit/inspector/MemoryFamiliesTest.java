package io.rdbkit.inspector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.Source;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the estimate for each of the {@link KeyFamilies} against a real server, and prints the worst of them. */
@Tag("server")
class MemoryFamiliesTest {
    private static final double KEY_TOLERANCE = 0.03;
    private static final double USED_MEMORY_TOLERANCE = 0.05;
    private static final String ASK = """
            local answers = {}
            for _, key in ipairs(redis.call('keys', '*')) do
              table.insert(answers, {key, redis.call('memory', 'usage', key, 'samples', 0), redis.call('object', 'encoding', key)})
            end
            return answers""";

    @TempDir
    static Path folder;

    static List<String> servers() {
        return Servers.all().stream()
                .filter(name -> Servers.isAtLeast(name, 6, 2))
                .toList();
    }

    private static Path dumpOf(String writer) {
        Path dump = folder.resolve(writer + ".rdb");
        return Files.exists(dump) ? dump : KeyFamilies.write(writer, dump);
    }

    private static Path convert(Path dump, ConvertOptions options) throws IOException {
        Path converted = folder.resolve("converted.rdb");
        Converter.convert(Source.of(dump), Destination.of(converted).withOverwrite(true), options);
        return converted;
    }

    @ParameterizedTest
    @MethodSource("servers")
    void everyFamilyIsWithinThreePercentOnItsOwnServer(String server) throws IOException {
        compare(server + " from itself", dumpOf(server), server, dumpOf(server));
    }

    @ParameterizedTest
    @CsvSource({
        "redis-2.8, redis-8.8",
        "redis-2.8, valkey-9.1",
        "redis-6.2, redis-7.0",
        "redis-6.2, redis-8.8",
        "redis-6.2, valkey-9.1",
        "redis-8.8, valkey-9.1",
        "valkey-9.1, redis-8.8",
        "valkey-9.1, redis-6.2"
    })
    void andAfterAMoveToAnother(String writer, String server) throws IOException {
        Path dump = dumpOf(writer);
        ConvertOptions options = ConvertOptions.defaults()
                .withTarget(Target.parse(server))
                .withAllowedLosses(EnumSet.allOf(LossKind.class));

        compare(
                server + " from " + writer,
                dump,
                server,
                writer.compareTo("redis-7") < 0 ? dump : convert(dump, options));
    }

    @ParameterizedTest
    @MethodSource("servers")
    void andUnderOtherThresholds(String server) throws IOException {
        for (int limit : new int[] {16, 1024}) {
            String config = "hash-max-ziplist-entries #,hash-max-ziplist-value #,zset-max-ziplist-entries #,"
                    + "zset-max-ziplist-value #,set-max-intset-entries #,list-max-ziplist-size #"
                    + (Servers.isAtLeast(server, 7, 2) ? ",set-max-listpack-entries #,set-max-listpack-value #" : "");
            String[] lines = config.replace("#", "" + limit).split(",", -1);
            compare(server + " with thresholds of " + limit, dumpOf(server), server, dumpOf(server), lines);
        }
    }

    private static void compare(String title, Path estimated, String name, Path loaded, String... config)
            throws IOException {
        try (RedisServer server = RedisServer.load(name, loaded, config)) {
            long usedMemory = ServerMemory.used(server);
            MemoryOptions options = ServerMemory.optionsFor(server, config);
            Map<String, String[]> rows = estimateEachKey(estimated, options);
            Map<String, long[]> sums = new TreeMap<>();
            for (Object answer : (List<?>) Latin1.texts(server.call("EVAL", ASK, 0))) {
                List<?> real = (List<?>) answer;
                String[] row = rows.get((String) real.get(0));
                assertThat(row[4])
                        .as("encoding of %s on %s", real.get(0), title)
                        .isEqualTo(real.get(2));
                long[] sum = sums.computeIfAbsent(row[2].replaceFirst(":.*", ""), family -> new long[2]);
                sum[0] += Long.parseLong(row[3]);
                sum[1] += (Long) real.get(1);
            }
            Map<String, Double> errors = new HashMap<>();
            sums.forEach((family, sum) -> errors.put(family, (double) sum[0] / (double) sum[1] - 1));
            assertWithin(KEY_TOLERANCE, "MEMORY USAGE on " + title, errors);
            assertWithin(
                    USED_MEMORY_TOLERANCE,
                    "used_memory on " + title,
                    Map.of("all", error(loaded, options, usedMemory)));
        }
    }

    private static Map<String, String[]> estimateEachKey(Path dump, MemoryOptions options) throws IOException {
        ByteArrayOutputStream csv = new ByteArrayOutputStream();
        Exporter.export(
                Source.of(dump),
                Destination.of(csv, "csv"),
                ExportOptions.of(ExportFormat.CSV).withEstimate(options));
        return csv.toString(UTF_8)
                .lines()
                .map(row -> row.split(",", -1))
                .collect(Collectors.toMap(row -> row[2], row -> row));
    }

    /** Each family is loaded alone, so that no error hides another. */
    @ParameterizedTest
    @MethodSource("servers")
    void usedMemoryIsWithinFivePercentForEveryFamily(String name) throws IOException {
        MemoryOptions options;
        try (RedisServer server = RedisServer.start(name)) {
            options = ServerMemory.optionsFor(server);
        }
        Map<String, Double> errors = new HashMap<>();
        for (Prefix prefix :
                MemoryEstimator.estimate(dumpOf(name), options).prefixes().children()) {
            String family = prefix.pattern().utf8().replaceFirst(":.*", "");
            Path alone = convert(
                    dumpOf(name),
                    ConvertOptions.defaults()
                            .withTarget(Target.parse(name))
                            .withFilter(KeyFilter.matching(family + ":*")));
            try (RedisServer server = RedisServer.load(name, alone)) {
                errors.put(family, error(alone, options, ServerMemory.used(server)));
            }
        }
        assertWithin(USED_MEMORY_TOLERANCE, "used_memory by family on " + name, errors);
    }

    /** Small keys are where the keyspace's own tables weigh most. */
    @ParameterizedTest
    @MethodSource("servers")
    void usedMemoryIsWithinFivePercentForManyCounters(String name) throws IOException {
        Path dump = folder.resolve("counters.rdb");
        if (!Files.exists(dump)) {
            try (RedisServer server = RedisServer.start("redis-6.2")) {
                server.call(
                        "EVAL",
                        "for i = 1, 70000 do redis.call('set', 'hits:' .. i, i % 100); "
                                + "if i % 3 == 0 then redis.call('expireat', 'hits:' .. i, 4102444800) end end",
                        0);
                server.save(dump);
            }
        }
        Map<String, Double> errors = new HashMap<>();
        for (String config :
                List.of("maxmemory 0", "maxmemory 1gb,maxmemory-policy allkeys-lru", "cluster-enabled yes")) {
            String[] lines = config.split(",", -1);
            try (RedisServer server =
                    config.startsWith("cluster") ? loadNode(name, dump) : RedisServer.load(name, dump, lines)) {
                // Each look-up helps a table that is still growing to finish, as the server would in a few seconds.
                for (int from = 0; from < 70_000 && !config.startsWith("cluster"); from += 1000) {
                    server.call(
                            "EXISTS",
                            IntStream.range(from, from + 1000)
                                    .mapToObj(i -> "hits:" + i)
                                    .toArray());
                }
                long usedMemory = ServerMemory.used(server);
                errors.put(config, error(dump, ServerMemory.optionsFor(server, lines), usedMemory));
            }
        }
        assertWithin(USED_MEMORY_TOLERANCE, "used_memory of counters on " + name, errors);
    }

    /** A node needs a port for its bus. Before Redis 7.0 that is always 10,000 above its own. */
    private static RedisServer loadNode(String name, Path dump) throws IOException {
        for (int port = 20_000 + (int) (ProcessHandle.current().pid() % 2000); ; port++) {
            if (isFree(port) && isFree(port + 10_000)) {
                return RedisServer.load(name, dump, "cluster-enabled yes", "port " + port);
            }
        }
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException inUse) {
            return false;
        }
    }

    private static double error(Path dump, MemoryOptions options, long usedMemory) throws IOException {
        return (double) MemoryEstimator.estimate(dump, options).usedMemoryBytes() / (double) usedMemory - 1;
    }

    private static void assertWithin(double tolerance, String title, Map<String, Double> errors) {
        String worst = errors.entrySet().stream()
                .sorted(Comparator.comparingDouble(error -> -Math.abs(error.getValue())))
                .limit(Integer.getInteger("rdbkit.memory.shown", 1))
                .map(error -> String.format(Locale.ROOT, "%s %+.2f%%", error.getKey(), 100 * error.getValue()))
                .collect(Collectors.joining(", "));
        System.out.println(title + ", the worst of " + errors.size() + ": " + worst);
        assertThat(errors.values().stream().mapToDouble(Math::abs).max().orElseThrow())
                .as("%s: %s", title, worst)
                .isLessThanOrEqualTo(tolerance);
    }
}
