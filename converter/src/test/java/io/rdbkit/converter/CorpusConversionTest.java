package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Contents.Leniency;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every real dump, judged by every real server at hand. */
class CorpusConversionTest {
    private static final List<Integer> ZIPLIST_TYPES = List.of(9, 10, 12, 13, 14);

    @TempDir
    Path folder;

    static List<Dump> dumps() {
        return Dumps.sound();
    }

    static Stream<Arguments> dumpsOnServers() {
        return Servers.all().stream().flatMap(server -> dumps().stream().map(dump -> Arguments.of(dump, server)));
    }

    private static long unexpiredKeys(Converted converted) throws IOException {
        ConvertOptions unexpired =
                ConvertOptions.defaults().withExpiryPolicy(ExpiryPolicy.dropExpiredAt(Instant.now()));
        return Converted.of(converted.bytes(), unexpired).report().keysWritten();
    }

    private static ConvertOptions loadable(String target) {
        return Converted.to(target, LossKind.values()).withDroppedModules(List.of(ConvertOptions.ALL_MODULES));
    }

    @ParameterizedTest
    @MethodSource("dumpsOnServers")
    @Tag("server")
    void aServerHoldsTheDataLessExactlyTheReportedLosses(Dump dump, String serverName) throws IOException {
        Converted converted = Converted.of(dump.bytes(), loadable(serverName));
        try (RedisServer server = converted.loadIn(serverName, folder)) {
            if (dump.expected().isEmpty()) {
                assertThat(server.contents()
                                .filter(record -> record.containsKey("key"))
                                .records()
                                .size())
                        .isEqualTo(unexpiredKeys(converted));
                return;
            }
            Contents all = dump.expected().get();
            if (converted.remarkIds().contains("wrong-stream-lengths")) {
                // A server takes an old stream's count of added entries from its length, which was wrong.
                all = all.edit(record -> record.remove("stream_counters"));
            }
            Map<LossKind, Long> lost =
                    new HashMap<>(Converted.counts(converted.report().losses()));
            lost.forEach((kind, count) -> assertThat(
                            ExpectedContents.countIn(dump.expected().get(), kind)
                                    .orElse(count))
                    .as(kind.label())
                    .isEqualTo(count));
            lost.put(LossKind.MODULE_VALUES, 0L);
            server.assertHolds(ExpectedContents.less(all, lost.keySet()), dump.leniencies());
        }
    }

    @ParameterizedTest
    @MethodSource("dumps")
    void theDefaultLeavesNoZiplistAndLosesNothing(Dump dump) throws IOException {
        ConvertOptions options = ConvertOptions.defaults()
                .withAllowedLosses(dump.name().equals("keydb/member-expiry") ? List.of(LossKind.values()) : List.of());
        Converted converted = Converted.of(dump.bytes(), options);
        assertThat(converted.report().target().rdbVersion()).isEqualTo(Math.max(10, dump.version()));
        assertThat(converted.types().values().stream().filter(ZIPLIST_TYPES::contains))
                .isEmpty();
        assertThat(converted.report().keysWritten())
                .isEqualTo(converted.report().keysRead());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "redis-7.0/basic",
                "redis-7.4/field-ttl",
                "redis-7.4/cluster",
                "redis-8.8/arrays",
                "redis-8.8/stream-extras",
                "redis-8.8/vector-set",
                "valkey-8.0/valkey-function"
            })
    void aFileInItsOwnFormatComesOutByteForByte(String name) throws IOException {
        byte[] file = Dumps.named(name).bytes();
        assertThat(Converted.of(file, ConvertOptions.defaults()).bytes()).isEqualTo(file);
    }

    static Stream<Dump> ziplistEraDumps() {
        // What holds an entry of a disputed size is kept out of listpacks on purpose.
        return dumps().stream()
                .filter(dump -> dump.version() <= 9
                        && dump.expected().isPresent()
                        && !dump.name().endsWith("backlen"));
    }

    @ParameterizedTest
    @MethodSource("ziplistEraDumps")
    @Tag("server")
    void listpacksAreTheVeryBytesThatRedis7MakesOfTheSameZiplists(Dump dump) throws IOException {
        Map<String, Integer> before = new Converted(Bytes.of(dump.bytes()), null).types();
        byte[] converted = Converted.of(dump.bytes(), ConvertOptions.defaults().withLzf(false))
                .bytes();
        try (RedisServer redis = RedisServer.load(
                        "redis-7.0",
                        dump.path(),
                        "rdbcompression no",
                        "hash-max-listpack-entries 1000000",
                        "hash-max-listpack-value 100000000",
                        "zset-max-listpack-entries 1000000",
                        "zset-max-listpack-value 100000000");
                RdbReader ours = RdbReader.open(Converted.source(converted))) {
            assertThat(redis.text("PING")).isEqualTo("PONG");
            while (ours.nextKey()) {
                redis.call("SELECT", ours.database());
                if (ZIPLIST_TYPES.contains(before.get(ours.key().toString()))
                        && ours.encoding().matches("listpack|quicklist")
                        && redis.call("DUMP", (Object) ours.key().toBytes().toByteArray()) instanceof byte[] payload) {
                    ByteArrayOutputStream value = new ByteArrayOutputStream();
                    ours.copyValueTo(value);
                    assertThat(Arrays.mismatch(
                                    value.toByteArray(), Arrays.copyOfRange(payload, 1, payload.length - 10)))
                            .as(ours.key().toString())
                            .isEqualTo(-1);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "redis-2.4/basic",
                "redis-2.8/scores",
                "redis-6.2/basic",
                "redis-6.2/streams",
                "redis-6.2/lengths",
                "redis-6.2/integers"
            })
    @Tag("server")
    void upToEachNewerTargetAndBackDownGivesTheSameData(String name) throws IOException {
        Dump dump = Dumps.named(name);
        for (Target target :
                Target.all().stream().filter(t -> t.rdbVersion() >= 9).toList()) {
            Converted back =
                    Converted.of(Converted.of(dump.bytes(), target.name()).bytes(), "redis-6.2");
            try (RedisServer server = back.loadIn("redis-6.2", folder)) {
                server.assertHolds(dump);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    @Tag("server")
    void aGeneratedKeyspaceSurvivesRandomChainsOfTargets(long seed) throws IOException {
        Random random = new Random(seed);
        String writer = Servers.STANDARD.get((int) seed % Servers.STANDARD.size());
        Contents written;
        byte[] start;
        try (RedisServer server = RedisServer.start(writer)) {
            RandomKeyspace.fill(server, random);
            written = server.contents().edit(record -> record.remove("stream_counters"));
            start = Files.readAllBytes(server.save(folder.resolve("start.rdb")));
        }
        for (String judge : Servers.STANDARD) {
            byte[] file = start;
            Set<LossKind> lost = new HashSet<>();
            for (int step = 0; step <= 5; step++) {
                String target = step == 5
                        ? judge
                        : Target.all().get(random.nextInt(Target.all().size())).name();
                Converted converted = Converted.of(
                        file,
                        Converted.to(target, LossKind.STREAMS)
                                .withLzf(random.nextBoolean())
                                .withThreads(1 + random.nextInt(3)));
                lost.addAll(Converted.counts(converted.report().losses()).keySet());
                file = converted.bytes();
            }
            try (RedisServer server = RedisServer.load(judge, Files.write(folder.resolve("end.rdb"), file))) {
                server.contents()
                        .edit(record -> record.remove("stream_counters"))
                        .assertSameAs(ExpectedContents.less(written, lost), Leniency.values());
            }
        }
    }
}
