package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the estimates against what real servers say after loading the same file. */
@Tag("server")
class MemoryAccuracyTest {
    private static final String ASK =
            "return {redis.call('memory', 'usage', KEYS[1], 'samples', 0), redis.call('object', 'encoding', KEYS[1])}";
    private static final int STARTS = 6;
    private static final int RELOADS = 50;

    @TempDir
    Path folder;

    private final Random random = new Random(6);

    private String value() {
        return switch (random.nextInt(4)) {
            case 0 -> "" + random.nextInt(100);
            case 1 -> "" + (random.nextLong() >> random.nextInt(64));
            case 2 -> Long.toHexString(random.nextLong());
            default -> "w".repeat(1 + random.nextInt(12)) + random.nextInt(1000);
        };
    }

    private void add(RedisServer server, String command, String key, int count, IntFunction<List<Object>> element) {
        Stream<Object> elements = IntStream.range(0, count).mapToObj(element).flatMap(List::stream);
        server.call(command, Stream.concat(Stream.of(key), elements).toArray());
    }

    /** An application's keyspace, with each type on both sides of each limit. */
    private Path mixed(String writer, String... config) {
        try (RedisServer server = RedisServer.start(writer, config)) {
            for (int i = 0; i < 100; i++) {
                int count = i % 25 == 0
                        ? 513 + random.nextInt(900)
                        : i % 10 == 0 ? 128 + i / 10 % 2 : 1 + random.nextInt(60);
                String padding = i % 7 == 0 ? "long".repeat(i) : "";
                server.call("SET", "count:" + i, value());
                server.call("SETEX", "cache:page:" + i, 100_000, "p".repeat(random.nextInt(1 << (i % 12))));
                add(server, "HMSET", "user:" + i, count, n -> List.of("field" + n, value() + (n == 3 ? padding : "")));
                add(
                        server,
                        "ZADD",
                        "board:" + i,
                        count,
                        n -> List.of(random.nextInt(100_000) / 100.0, "player:" + n + padding));
                add(server, "RPUSH", "queue:" + i, count, n -> List.of(value() + padding));
                add(server, "SADD", "tags:" + i, count, n -> List.of(value()));
                add(server, "SADD", "ids:" + i, count, n -> List.of(random.nextInt(count * count * 100)));
            }
            return server.save(folder.resolve("mixed.rdb"));
        }
    }

    /** The summed absolute error as a share of the true sum, after one load. Every encoding must be right. */
    private static double error(String name, Path dump) throws IOException {
        try (RedisServer server = RedisServer.load(name, dump)) {
            return error(estimates(server, dump), key -> usage(server, key));
        }
    }

    private static double error(List<KeyEstimate> estimates, ToDoubleFunction<KeyEstimate> truth) {
        double error = 0;
        double sum = 0;
        for (KeyEstimate key : estimates) {
            double real = truth.applyAsDouble(key);
            error += Math.abs((double) key.byteCount() - real);
            sum += real;
        }
        return error / sum;
    }

    /**
     * The same against the server's mean answer, for files so small that chance in one key is 1% of the sum. A server
     * draws the heights of skip list nodes at each load, and at each start a hash seed, which decides whether a table
     * has finished growing. Neither can be set from outside. Over these loads the mean's deviation is about 3 bytes.
     */
    private static double errorOfTheMean(String name, Path dump) throws IOException {
        List<KeyEstimate> estimates;
        IdentityHashMap<KeyEstimate, LongSummaryStatistics> answers = new IdentityHashMap<>();
        try (RedisServer server = RedisServer.load(name, dump)) {
            estimates = estimates(server, dump);
            for (KeyEstimate key : estimates) {
                answers.computeIfAbsent(key, first -> new LongSummaryStatistics())
                        .accept(usage(server, key));
            }
        }
        List<KeyEstimate> leftToChance = estimates.stream()
                .filter(key -> key.encoding().matches("skiplist|hashtable"))
                .toList();
        int reloads = leftToChance.stream().anyMatch(key -> key.encoding().equals("skiplist")) ? RELOADS : 1;
        for (int start = 0; start < STARTS && !leftToChance.isEmpty(); start++) {
            try (RedisServer server = RedisServer.load(name, dump)) {
                for (int load = 0; load < reloads; load++) {
                    server.call("DEBUG", "RELOAD", "NOSAVE");
                    leftToChance.forEach(key -> answers.get(key).accept(usage(server, key)));
                }
            }
        }
        return error(estimates, key -> answers.get(key).getAverage());
    }

    private static List<KeyEstimate> estimates(RedisServer server, Path dump) throws IOException {
        MemoryOptions options = ServerMemory.optionsFor(server).withTopCount(1000);
        return MemoryEstimator.estimate(Source.of(dump), options).largestKeys();
    }

    private static long usage(RedisServer server, KeyEstimate key) {
        server.call("SELECT", key.database());
        List<?> real =
                (List<?>) Latin1.texts(server.call("EVAL", ASK, 1, key.key().toByteArray()));
        assertThat(key.encoding()).as("encoding of %s", key.key()).isEqualTo(real.get(1));
        return (Long) real.get(0);
    }

    @ParameterizedTest
    @CsvSource({
        "redis-6.2, redis-6.2",
        "redis-6.2, redis-7.0",
        "redis-7.0, redis-7.0",
        "redis-2.8, redis-6.2",
        "redis-2.8, redis-7.0"
    })
    void isWithinOnePercentOnAMixedKeyspace(String writer, String server) throws IOException {
        assertThat(error(server, mixed(writer))).isLessThan(0.01);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2000})
    void followsTheConversionsOfAServerWithOtherLimitsThanTheWriters(int limit) throws IOException {
        Path dump = mixed(
                "redis-6.2",
                "hash-max-ziplist-entries " + limit,
                "hash-max-ziplist-value " + limit,
                "zset-max-ziplist-entries " + limit,
                "zset-max-ziplist-value " + limit,
                "set-max-intset-entries " + limit);

        assertThat(error("redis-6.2", dump)).isLessThan(0.01);
        assertThat(error("redis-7.0", dump)).isLessThan(0.01);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "redis-6.2/streams",
                "redis-6.2/integers",
                "redis-6.2/lengths",
                "redis-6.2/binary",
                "redis-2.4/zipmap-edges"
            })
    void isWithinOnePercentAtTheCornersOfTheEncodings(String dump) throws IOException {
        assertThat(errorOfTheMean("redis-6.2", Dumps.named(dump).path())).isLessThan(0.01);
        assertThat(errorOfTheMean("redis-7.0", Dumps.named(dump).path())).isLessThan(0.01);
    }
}
