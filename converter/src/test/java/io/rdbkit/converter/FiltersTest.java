package io.rdbkit.converter;

import static io.rdbkit.converter.Snapshots.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FiltersTest {
    @TempDir
    Path folder;

    private static String word(Random random, String letters, int maxLength) {
        return random.ints(random.nextInt(maxLength + 1), 0, letters.length())
                .mapToObj(at -> letters.substring(at, at + 1))
                .collect(Collectors.joining());
    }

    private static Set<String> accepted(Path dump, KeyFilter filter) throws IOException {
        Set<String> names = new TreeSet<>();
        try (RdbReader reader = RdbReader.open(Source.of(dump))) {
            while (reader.nextKey()) {
                if (filter.accepts(reader)) {
                    names.add(reader.key().toBytes().utf8());
                }
            }
        }
        return names;
    }

    @Test
    @Tag("server")
    void globsMatchWhatKeysDoes() throws IOException {
        Random random = new Random(1);
        try (RedisServer server = RedisServer.start("redis-7.0")) {
            for (int i = 0; i < 300; i++) {
                server.jedis().set(word(random, "abc-^]\\[*", 4), "");
            }
            Path dump = server.save(folder.resolve("dump.rdb"));
            for (int i = 0; i < 2000; i++) {
                String glob = word(random, "abc-^]\\[[**?", 7);
                assertThat(accepted(dump, KeyFilter.matching(glob)))
                        .as(glob)
                        .isEqualTo(new TreeSet<>(server.jedis().keys(glob)));
            }
        }
    }

    @Test
    @Tag("server")
    void slotsAreThoseOfClusterKeyslot() throws IOException {
        Random random = new Random(2);
        RdbBuilder file = RdbBuilder.redis(9);
        for (int i = 0; i < 2000; i++) {
            file.key(0, word(random, "{{}}ab\0\u00ff\u0080", 9))
                    .str("")
                    .u8(0)
                    .intStr(random.nextInt() >> i % 32)
                    .str("");
        }
        try (RedisServer server = RedisServer.start(
                        "redis-7.0", "cluster-enabled yes", "cluster-port " + RealClusterTest.freePorts()[0]);
                RdbReader reader = RdbReader.open(Snapshots.source(file))) {
            while (reader.nextKey()) {
                assertThat(server.call("CLUSTER", "KEYSLOT", (Object)
                                reader.key().toBytes().toByteArray()))
                        .as("%s", reader.key())
                        .isEqualTo((long) reader.slot());
            }
        }
    }

    @Test
    @Tag("server")
    void aServerHoldsTheChosenKeysInTheirNewDatabases() throws IOException {
        Dump dump = Dumps.named("redis-7.0/basic");
        KeyFilter filter = KeyFilter.ofTypes(List.of(ValueType.STRING, ValueType.SET))
                .and(KeyFilter.containing(Pattern.compile("^large")).negate())
                .and(key -> key.database() != 3);
        Path out = folder.resolve("out.rdb");
        Converter.convert(dump.path(), out, DEFAULTS.withFilter(filter).withMovedDatabases(Map.of(0, 15, 15, 0)));
        Contents expected = dump.expected()
                .orElseThrow()
                .filter(key -> List.of("string", "set").contains(String.valueOf(key.get("type")))
                        && !String.valueOf(key.get("key")).startsWith("large")
                        && !Objects.equals(key.get("db"), 3L))
                .edit(key -> key.put("db", Objects.equals(key.get("db"), 0L) ? 15L : 0L));
        assertThat(expected.records()).hasSizeBetween(3, 15);
        try (RedisServer server = RedisServer.load("redis-7.0", out)) {
            server.assertHolds(expected);
        }
    }

    @Test
    void changedDataDropsKeyDbsListOfMastersToo() throws IOException {
        Path out = folder.resolve("out.rdb");
        ConvertOptions options = DEFAULTS.withTarget(Target.parse("keydb")).withFilter(key -> true);
        Converter.convert(
                Snapshots.source(RdbBuilder.redis(9).aux("repl-masters", "id:7:host:6379:0;")),
                Destination.of(out),
                options);
        assertThat(Snapshots.records(out)).isEmpty();
    }

    @Test
    void onlyUnchangedDataKeepsTheReplicationId() throws IOException {
        RdbBuilder file =
                RdbBuilder.redis(9).aux("repl-id", "x").aux("repl-offset", "7").aux("repl-stream-db", "0");
        Destination out = Destination.of(folder.resolve("out.rdb")).withOverwrite(true);
        Converter.convert(Snapshots.source(file), out, DEFAULTS);
        assertThat(Snapshots.records(out.path().orElseThrow())).hasSize(3);
        for (ConvertOptions options : List.of(
                DEFAULTS.withFilter(key -> true),
                DEFAULTS.withMovedDatabases(Map.of(1, 0)),
                DEFAULTS.withExpiryPolicy(ExpiryPolicy.strip()),
                DEFAULTS.withAllowedLosses(List.of(LossKind.STREAMS)))) {
            assertThat(Snapshots.remarks(Converter.convert(Snapshots.source(file), out, options)))
                    .containsExactly("replication-identity");
            assertThat(Snapshots.records(out.path().orElseThrow())).isEmpty();
        }
    }
}
