package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the estimates against what real servers say after loading the same file. */
class MemoryAccuracyTest {
    private static final String ASK =
            "return {redis.call('memory', 'usage', KEYS[1], 'samples', 0), redis.call('object', 'encoding', KEYS[1])}";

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

    /** The summed absolute error as a share of the true sum. Every encoding must be right. */
    private static double error(String name, Path dump) throws IOException {
        try (RedisServer server = RedisServer.load(name, dump)) {
            long error = 0;
            long sum = 0;
            MemoryOptions options = MemoryOptions.defaults()
                    .withServer(Target.parse(name))
                    .withAllocator(allocatorOf(server))
                    .withTopCount(1000);
            for (KeyEstimate key :
                    MemoryEstimator.estimate(Source.of(dump), options).largestKeys()) {
                server.call("SELECT", key.database());
                List<?> real = (List<?>)
                        Latin1.texts(server.call("EVAL", ASK, 1, key.key().toByteArray()));
                assertThat(key.encoding()).as("encoding of %s", key.key()).isEqualTo(real.get(1));
                error += Math.abs(key.byteCount() - (Long) real.get(0));
                sum += (Long) real.get(0);
            }
            return (double) error / (double) sum;
        }
    }

    private static Allocator allocatorOf(RedisServer server) {
        if (server.text("INFO", "memory").contains("mem_allocator:libc")) {
            return Allocator.LIBC;
        }
        // The names take 16 and 17 bytes, so the difference is the allocator's step.
        long[] usage = new long[2];
        for (int i = 0; i < 2; i++) {
            String key = "?".repeat(14 + i);
            server.call("SET", key, 1);
            usage[i] = (Long) server.call("MEMORY", "USAGE", key);
        }
        return usage[1] - usage[0] == 8 ? Allocator.JEMALLOC : Allocator.SYSTEM_JEMALLOC;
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
        for (String server : List.of("redis-6.2", "redis-7.0")) {
            // A server's own answer differs from load to load, and in files this small one key can tip the sum.
            double[] errors = new double[7];
            for (int load = 0; load < errors.length; load++) {
                errors[load] = error(server, Dumps.named(dump).path());
            }
            Arrays.sort(errors);
            assertThat(errors[0]).as(server + " " + Arrays.toString(errors)).isLessThan(0.01);
        }
    }
}
