package io.rdbkit.inspector;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which server, which settings, what grew, what is cold, and whether to raise an alarm. */
class MemoryQuestionsTest {
    private static final MemoryOptions DEFAULTS = MemoryOptions.defaults();

    @TempDir
    Path folder;

    private static Source source(byte[] file) {
        return Source.of(new ByteArrayInputStream(file), "test");
    }

    private static MemoryReport estimate(MemoryOptions options, byte[]... files) throws IOException {
        return MemoryEstimator.estimate(
                Stream.of(files).map(MemoryQuestionsTest::source).toList(), options);
    }

    /** Counters, each of which takes 48 bytes in Redis 6.2 while its name has at most six. */
    private static byte[] counters(long writtenAt, String... keys) {
        RdbBuilder file = RdbBuilder.redis(9).aux("ctime", "" + writtenAt).selectDb(0);
        Stream.of(keys).forEach(key -> file.key(0, key).str("1"));
        return file.end();
    }

    @Test
    void serversSideBySideAreAsEachAlone() throws IOException {
        List<Target> servers =
                Stream.of("6.2", "8.8", "valkey-9.1").map(Target::parse).toList();
        for (Dump dump : Dumps.committed().stream()
                .filter(dump -> dump.name().matches("(keydb|.*-[89]\\..)/.*"))
                .toList()) {
            for (ServerEstimate together :
                    estimate(DEFAULTS.withServers(servers), dump.bytes()).servers()) {
                MemoryReport alone = estimate(DEFAULTS.withServer(together.server()), dump.bytes());
                assertThat(tuple(
                                together.usedMemoryBytes(),
                                together.keyspace().total().byteCount()))
                        .as("%s on %s", dump, together.server())
                        .isEqualTo(tuple(
                                alone.usedMemoryBytes(),
                                alone.keyspace().total().byteCount()));
            }
        }
    }

    @Tag("server")
    @ParameterizedTest
    @CsvSource({
        "redis-6.2, 4, 600, 5, hash-max-ziplist-entries 1024",
        "valkey-9.1, 4, 600, 70, hash-max-listpack-entries 1024;hash-max-listpack-value 128",
        "redis-7.0, 4, 100, 70, hash-max-listpack-value 128",
        "redis-7.0, 2, 600, 0, set-max-intset-entries 1024",
        "redis-8.8, 2, 200, 5, set-max-listpack-entries 256",
        "redis-8.8, 3, 300, 5, zset-max-listpack-entries 512"
    })
    void adviceSavesOnARealServerWhatItSays(String name, int type, int count, int padding, String expected)
            throws IOException {
        RdbBuilder file = RdbBuilder.redis(9).selectDb(0);
        for (int key = 0; key < 30_000 / count; key++) {
            file.key(type, "k" + key).len(count);
            for (int i = 0; i < count; i++) {
                file.str(key * count + i + "m".repeat(padding));
                if (type != 2) {
                    file.str(i + ".5"); // A short string is also a score's text.
                }
            }
        }
        Path dump = Files.write(folder.resolve("dump.rdb"), file.end());
        String[] config = expected.split(";", -1);

        try (RedisServer stock = RedisServer.load(name, dump);
                RedisServer tuned = RedisServer.load(name, dump, config)) {
            long saved = ServerMemory.used(stock) - ServerMemory.used(tuned);
            SettingsAdvice advice = MemoryEstimator.estimate(dump, ServerMemory.optionsFor(stock))
                    .advice()
                    .get(0);
            assertThat(advice.settings().entrySet())
                    .map(setting -> setting.getKey() + " " + setting.getValue())
                    .containsExactly(config);
            assertThat(advice.savedBytes()).isCloseTo(saved, withinPercentage(5));
            assertThat(MemoryEstimator.estimate(dump, ServerMemory.optionsFor(tuned, config))
                            .advice())
                    .isEmpty();
        }
    }

    @Test
    void readsAConfigFileAsAServerWould() throws IOException {
        Files.createDirectory(folder.resolve("conf.d"));
        Files.writeString(folder.resolve("conf.d/a.conf"), "zset-max-ziplist-value 1k\nmaxmemory 1gb\n", UTF_16);
        Path config = Files.writeString(folder.resolve("redis.conf"), """
                \uFEFFHash-Max-Ziplist-Entries 7\r
                # set-max-intset-entries 1
                requirepass secret
                maxmemory 5
                include conf.d/*.conf
                \thash-max-listpack-entries   "1024"
                """);

        assertThat(ServerSettings.defaults().withFile(config).values())
                .isEqualTo(Map.of(
                        "hash-max-listpack-entries",
                        "1024",
                        "zset-max-listpack-value",
                        "1000",
                        "maxmemory",
                        "1073741824"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hash-max-listpack-entries 1,024 | line 2: hash-max-listpack-entries takes a whole number, not '1,024'
            hash-max-listpack-entries       | line 2: hash-max-listpack-entries takes a whole number
            include absent.conf             | line 2: it includes absent.conf, which is not here
            include redis.conf              | the files include each other without end
            """)
    void namesTheLineThatItCannotUse(String line, String message) throws IOException {
        Path config = Files.writeString(folder.resolve("redis.conf"), "port 1\n" + line);

        assertThatThrownBy(() -> ServerSettings.defaults().withFile(config))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(message);
    }

    @Test
    void severalInputsAddUpAsOneCluster() throws IOException {
        byte[] one = counters(5, "a:1", "b:1");
        byte[] other = counters(9, "a:2");
        MemoryReport both = estimate(DEFAULTS, one, other);

        assertThat(both.usedMemoryBytes())
                .isEqualTo(estimate(DEFAULTS, one).usedMemoryBytes()
                        + estimate(DEFAULTS, other).usedMemoryBytes());
        assertThat(both.prefixes().children())
                .extracting(prefix -> prefix.pattern().utf8(), Prefix::keyCount)
                .containsExactly(tuple("a:*", 2L), tuple("b:*", 1L));
        assertThat(both.largestKeys()).extracting(key -> key.key().utf8()).containsExactly("a:1", "b:1", "a:2");
        assertThat(both.remarks()).extracting(Remark::id).containsExactly("no-cluster-mode");
    }

    @Test
    void growthHasWhatCameAndWhatWent() throws IOException {
        MemoryOptions options =
                DEFAULTS.withOlder(List.of(source(counters(5, "old:1", "a:1")), source(counters(5, "old:2"))));
        MemoryReport report = estimate(options, counters(9, "a:1", "new:1", "new:2", "new:3"));
        Growth growth = report.growth().orElseThrow();

        assertThat(growth.prefixes().children())
                .extracting(change -> change.name().utf8(), Growth.Change::grownBytes)
                .containsExactly(tuple("new:*", 144L), tuple("old:*", -96L), tuple("a:*", 0L));
        assertThat(growth.types())
                .extracting(Growth.Change::keyCountBefore, Growth.Change::keyCount)
                .containsExactly(tuple(3L, 4L));
        assertThat(report.prefixes().keyCount()).isEqualTo(4);
        assertThat(report.remarks()).isEmpty();
        assertThat(estimate(DEFAULTS.withOlder(List.of(source(counters(9)))), counters(5))
                        .remarks())
                .extracting(Remark::id)
                .containsExactly("older-is-newer");
    }

    @Test
    void namesThatFoldOnOneSideOnlyAreNoChange() throws IOException {
        String[] names = Stream.iterate(0, i -> i + 1)
                .limit(150)
                .map(i -> "u:" + (char) ('g' + i / 15) + (char) ('g' + i % 15))
                .toArray(String[]::new);
        MemoryOptions options = DEFAULTS.withOlder(List.of(source(counters(5, Arrays.copyOf(names, 90)))));

        assertThat(estimate(options, counters(9, names))
                        .growth()
                        .orElseThrow()
                        .prefixes()
                        .children())
                .extracting(change -> change.name().utf8(), Growth.Change::keyCountBefore, Growth.Change::keyCount)
                .containsExactly(tuple("u:*", 90L, 150L));
    }

    @Test
    void aLimitIsExceededOnlyBeyondIt() throws IOException {
        assertThat(exceeded(DEFAULTS.withMaxKeyBytes(48).withMaxGrowthBytes(48).withMaxGrowthPercent(50)))
                .isEmpty();
        assertThat(exceeded(DEFAULTS.withTopCount(0)
                        .withMaxKeyBytes(47)
                        .withMaxGrowthBytes(47)
                        .withMaxGrowthPercent(49.9)))
                .extracting(Remark::id, Remark::count)
                .containsExactly(tuple("key-size", 3L), tuple("growth", 48L), tuple("growth", 48L));
    }

    private static List<Remark> exceeded(MemoryOptions options) throws IOException {
        return estimate(options.withOlder(List.of(source(counters(5, "a", "b")))), counters(9, "a", "b", "c"))
                .exceededLimits();
    }

    @Test
    void sortsKeysByIdleTimeWhereTheFileHasIt() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9).selectDb(0).key(0, "unknown").str("1");
        for (long seconds : new long[] {60, 61, 31 * 86_400}) {
            file.u8(248).len(seconds).key(0, "k" + seconds).str("1");
        }
        MemoryReport report = estimate(DEFAULTS, file.end());

        assertThat(report.byIdleTime().values())
                .extracting(KeyTotals::keyCount)
                .containsExactly(1L, 1L, 0L, 0L, 0L, 1L);
        assertThat(report.coldestKeys()).extracting(KeyEstimate::idleSeconds).containsExactly(31 * 86_400L, 61L, 60L);
        assertThat(estimate(DEFAULTS, counters(5, "a")).byIdleTime()).isEmpty();
    }
}
