package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.encode.NodeSurvey;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The corners of the format where a careless conversion loses data or writes a file that a server refuses. */
class FormatCornersTest {
    private static final String DISPUTED = "x".repeat(16378);
    private static final String WIDE = "x\0\u00ff\u00ff";
    private static final String NARROW = "x\u007f\u00ff";

    @TempDir
    Path folder;

    @Tag("server")
    @Test
    void anElementOfADisputedSizeIsKeptOutOfListpacks() throws IOException {
        byte[] ziplists = RdbBuilder.redis(9)
                .key(13, "hash")
                .str(RdbBuilder.ziplist("field", DISPUTED))
                .key(12, "zset")
                .str(RdbBuilder.ziplist(DISPUTED, "1.5"))
                .key(14, "list")
                .len(1)
                .str(RdbBuilder.ziplist("a", DISPUTED, "b"))
                .end();
        byte[] listpacks = RdbBuilder.redis(12)
                .key(16, "hash")
                .str(RdbBuilder.listpack("field", DISPUTED))
                .key(17, "zset")
                .str(RdbBuilder.listpack(DISPUTED, "1.5"))
                .key(18, "list")
                .len(1)
                .len(2)
                .str(RdbBuilder.listpack("a", DISPUTED, "b"))
                .end();
        for (byte[] input : List.of(ziplists, listpacks)) {
            Converted converted = Converted.of(input, Converted.to("7.0").withLzf(false));
            assertThat(converted.types()).isEqualTo(Map.of("hash", 4, "zset", 5, "list", 18));
            assertThat(Latin1.text(converted.bytes())).doesNotContain(WIDE, NARROW);
            try (RedisServer server = converted.loadIn("redis-7.0", folder)) {
                assertThat(server.jedis().lrange("list", 0, -1)).containsExactly("a", DISPUTED, "b");
                assertThat(server.jedis().hget("hash", "field")).isEqualTo(DISPUTED);
                assertThat(server.jedis().zscore("zset", DISPUTED)).isEqualTo(1.5);
            }
        }
    }

    @Test
    void setsAndExpiringHashesWithADisputedElementAreUnpackedToo() throws IOException {
        byte[] input = RdbBuilder.redis(12)
                .key(20, "set")
                .str(RdbBuilder.listpack(DISPUTED))
                .key(25, "hash")
                .le(5, 8)
                .str(RdbBuilder.listpack("f", DISPUTED, 5))
                .end();
        Converted converted = Converted.of(input, "7.4");
        assertThat(converted.types()).isEqualTo(Map.of("set", 2, "hash", 24));
        assertThat(converted.elementExpiries()).isEqualTo(Map.of("hash/f", 5L));
    }

    @ParameterizedTest
    @CsvSource({
        "redis-7.4/backlen,redis-8.8,narrow",
        "redis-7.4/backlen,valkey-9.1,narrow",
        "redis-8.8/backlen,redis-8.6,wide",
        "redis-8.8/backlen,valkey-9.0,wide"
    })
    void aStreamGetsTheTargetsBackLengthAndSaysSo(String dump, String target, String width) throws IOException {
        Converted converted = Converted.of(Dumps.named(dump).bytes(), Converted.to(target));
        assertThat(converted.report().remarks())
                .anyMatch(remark -> remark.id().equals("disputed-back-length")
                        && remark.message().contains(width));
        List<NodeSurvey> disputed = new ArrayList<>();
        try (RecordDecoder reader = RecordDecoder.open(Converted.source(converted.bytes()))) {
            while (reader.nextKey()) {
                StreamDecoder stream = reader.type() == ValueType.STREAM ? reader.value().stream() : null;
                for (StreamField field; stream != null && (field = stream.next()) != StreamField.END; ) {
                    if (field == StreamField.NODE) {
                        disputed.add(NodeSurvey.of(stream.node()));
                    }
                }
            }
        }
        disputed.removeIf(node -> !node.hasDisputedEntry());
        assertThat(disputed)
                .isNotEmpty()
                .allMatch(node -> width.equals("wide") ? !node.hasNarrowBackLength() : !node.hasWideBackLength());
    }

    @Tag("server")
    @ParameterizedTest
    @ValueSource(strings = {"redis-2.8", "redis-6.2", "redis-7.0"})
    void emptyCollectionsAreLeftOutAndMentioned(String target) throws IOException {
        RdbBuilder input = RdbBuilder.redis(12).key(0, "kept").str("");
        for (int type : new int[] {1, 2, 3, 4, 5, 14, 18}) {
            input.expiresAtMillis(1).key(type, "plain" + type).len(0);
        }
        for (int type : new int[] {10, 12, 13, 16, 17, 20}) {
            input.key(type, "packed" + type).str(type < 16 ? RdbBuilder.ziplist() : RdbBuilder.listpack());
        }
        input.key(9, "zipmap").len(2).hex("00ff").key(11, "intset").str(RdbBuilder.intset(2));
        input.key(14, "nodes")
                .len(1)
                .str(RdbBuilder.ziplist())
                .key(24, "expiring")
                .le(0, 8)
                .len(0);
        input.key(14, "hollow").len(2).str(RdbBuilder.ziplist(), RdbBuilder.ziplist("a"));
        Converted converted = Converted.of(input.end(), target);
        assertThat(converted.report().remarks())
                .anyMatch(remark -> remark.id().equals("empty-collections") && remark.count() == 17);
        try (RedisServer server = converted.loadIn(target, folder)) {
            assertThat(server.jedis().keys("*")).containsExactlyInAnyOrder("kept", "hollow");
            assertThat(server.jedis().lrange("hollow", 0, -1)).containsExactly("a");
        }
    }

    @Tag("server")
    @ParameterizedTest
    @CsvSource({"10,redis-7.0", "14,redis-7.0", "18,redis-7.0", "14,redis-6.2", "18,redis-6.2"})
    void aNodeOfMoreThan65535EntriesIsSplit(int type, String target) throws IOException {
        Object[] entries = Collections.nCopies(70_000, 7).toArray();
        RdbBuilder input = RdbBuilder.redis(10).key(type, "list").hex(type == 10 ? "" : type == 14 ? "01" : "0102");
        input.str(type == 18 ? RdbBuilder.listpack(entries) : RdbBuilder.ziplist(entries));
        try (RedisServer server = Converted.of(input.end(), target).loadIn(target, folder)) {
            assertThat(server.jedis().llen("list")).isEqualTo(70_000);
        }
    }

    @Test
    void expiriesAreCopiedWhateverTheirValue() throws IOException {
        byte[] input = RdbBuilder.redis(10)
                .selectDb(0)
                .expiresAtMillis(0)
                .key(0, "zero")
                .str("a")
                .expiresAtMillis(Long.MAX_VALUE)
                .key(0, "far")
                .str("b")
                .u8(253)
                .le(1000, 4)
                .key(0, "seconds")
                .str("c")
                .end();
        Converted converted = Converted.of(input, "7.0");
        assertThat(converted.bytes()).isEqualTo(input);
        assertThat(converted.remarkIds()).containsExactly("mostly-expired");
    }

    @Tag("server")
    @Test
    void streamNodesWithNoLiveEntryAreLeftOutFromRedis88On() throws IOException {
        byte[] input = Dumps.named("redis-6.2/dead-stream-node").bytes();
        Converted kept = Converted.of(input, "8.6");
        Converted dropped = Converted.of(input, "8.8");
        assertThat(kept.remarkIds()).doesNotContain("dead-stream-nodes");
        assertThat(dropped.remarkIds()).contains("dead-stream-nodes");
        assertThat(dropped.file().length()).isLessThan(kept.file().length());
        try (RedisServer server = Converted.of(dropped.bytes(), "7.0").loadIn("redis-7.0", folder)) {
            server.assertHolds(Dumps.named("redis-6.2/dead-stream-node"));
        }
    }

    @Test
    void anOrdinaryStreamGoesFromRedis88ToRedis5WithOnlyANote() throws IOException {
        Converted converted = Converted.of(Dumps.named("redis-8.8/streams").bytes(), "5.0");
        assertThat(converted.report().losses()).isEmpty();
        assertThat(converted.remarkIds()).containsExactly("stream-counters");
    }

    @Test
    void theReplicationIdentityStaysOnlyWhileTheDataCannotChange() throws IOException {
        byte[] input = RdbBuilder.redis(9)
                .aux("repl-id", "abc")
                .aux("repl-offset", "7")
                .aux("other", "x")
                .key(0, "k")
                .str("v")
                .end();
        assertThat(Converted.of(input, "7.0").aux()).containsOnlyKeys("repl-id", "repl-offset", "other");
        assertThat(Converted.of(input, "7.0", LossKind.STREAMS).aux()).containsOnlyKeys("other");
        assertThat(Converted.of(input, Converted.to("7.0").withFilter(KeyFilter.matching("x")))
                        .aux())
                .containsOnlyKeys("other");
    }

    @Tag("server")
    @Test
    void sixtyFourBitLengthsAreNarrowedForServersThatLackThem() throws IOException {
        RdbBuilder input = RdbBuilder.redis(8);
        input.u8(0, 0x81).be(1, 8).raw("s").u8(0x81).be(2, 8).raw("hi");
        input.key(2, "set").u8(0x81).be(1, 8).u8(0x81).be(1, 8).raw("m");
        input.key(5, "zset").len(1).u8(0x81).be(1, 8).raw("m").f64(0.1);
        try (RedisServer server = Converted.of(input.end(), "2.8").loadIn("redis-2.8", folder)) {
            assertThat(server.jedis().get("s")).isEqualTo("hi");
            assertThat(server.jedis().smembers("set")).containsExactly("m");
            assertThat(server.jedis().zscore("zset", "m")).isEqualTo(0.1);
        }
    }

    @Tag("server")
    @Test
    void binaryScoresKeepEveryBitAsText() throws IOException {
        Random random = new Random(7);
        List<Double> scores = new ArrayList<>(List.of(-0.0, 0.0, Double.MIN_VALUE, 0x1p53, Double.NEGATIVE_INFINITY));
        random.longs(2000)
                .mapToDouble(Double::longBitsToDouble)
                .filter(Double::isFinite)
                .forEach(scores::add);
        RdbBuilder input = RdbBuilder.redis(9).key(5, "z").len(scores.size());
        for (int i = 0; i < scores.size(); i++) {
            input.str("m" + i).f64(scores.get(i));
        }
        try (RedisServer server = Converted.of(input.end(), "2.8").loadIn("redis-2.8", folder)) {
            for (int i = 0; i < scores.size(); i++) {
                assertThat(server.jedis().zscore("z", "m" + i))
                        .usingComparator(Double::compare)
                        .isEqualTo(scores.get(i));
            }
        }
    }

    @Tag("server")
    @Test
    void aPlainListNodeOfAnySizeGoesDownToAZiplist() throws IOException {
        String huge = "0123456789".repeat(900_000);
        byte[] input = RdbBuilder.redis(10)
                .key(18, "list")
                .len(3)
                .len(1)
                .str("12")
                .len(1)
                .lzfStr(huge)
                .len(1)
                .str(huge)
                .end();
        try (RedisServer server = Converted.of(input, "6.2").loadIn("redis-6.2", folder)) {
            assertThat(server.jedis().lrange("list", 0, -1).equals(List.of("12", huge, huge)))
                    .isTrue();
        }
    }

    @Tag("server")
    @Test
    void aReleaseCandidatesFunctionGetsTheFormThatReleasedServersLoad() throws IOException {
        byte[] input = RdbBuilder.redis(10)
                .u8(246)
                .str("lib", "LUA")
                .len(1)
                .str("says\nhi", "redis.register_function('hi', function() return 'hi' end)")
                .end();
        try (RedisServer server = Converted.of(input, "7.0").loadIn("redis-7.0", folder)) {
            assertThat(server.text("FCALL", "hi", 0)).isEqualTo("hi");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "true|server.register_function('f', g)",
                "true|local r = server",
                "true|local function f(k, a) local server = a[1] if k then return server end end server.register_function('f', f)",
                "true|for _, server in ipairs(t) do print(server) end local servers = {} server.log(1)",
                "true|local server = server or redis",
                "true|return 'a'..server.call('ping')",
                "true|local function f(server) end server.register_function('f', f)",
                "false|redis.register_function('server', g) -- server.call",
                "false|local s = [==[ server.call ]==] --[[ server.call ]]",
                "false|local t = {server = 1} return t.server",
                "false|local server = redis server.register_function('f', g)",
                "false|local function f(a, server) return server.name end",
            })
    void aLibraryThatUsesValkeysServerObjectIsALossForRedis(boolean needsValkey, String code) {
        byte[] input =
                RdbBuilder.redis(11).u8(245).str("#!lua name=server\n" + code).end();
        assertThat(Converted.refusals(input, "7.2"))
                .isEqualTo(needsValkey ? Map.of(LossKind.VALKEY_FUNCTIONS, 1L) : Map.of());
        assertThat(Converted.refusals(input, "valkey-8")).isEmpty();
    }

    @Test
    void aDumpPayloadIsNotTakenForASnapshot() {
        assertThatThrownBy(() -> Converted.of(
                        new RdbBuilder().u8(0).str("value").le(10, 2).le(1, 8).bytes(), "7.0"))
                .isInstanceOf(RdbException.class)
                .hasMessageContaining("starts with REDIS");
    }
}
