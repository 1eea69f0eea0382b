package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.DumpRefusedException;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Valkey, KeyDB, Dragonfly and the newest Redis. Where no server is at hand, outputs are held against the layouts. */
class ForksTest {
    private static final long LATER = 4102444800000L;

    @TempDir
    Path folder;

    private static RdbBuilder valkeyHash(RdbBuilder file, long expiry) {
        return file.selectDb(0)
                .key(22, "h")
                .len(2)
                .str("a", "1")
                .le(expiry, 8)
                .str("b", "2")
                .le(-1, 8);
    }

    private static RdbBuilder redisHash(RdbBuilder file, long expiry) {
        return file.selectDb(0)
                .key(24, "h")
                .le(expiry, 8)
                .len(2)
                .len(1)
                .str("a", "1")
                .len(0)
                .str("b", "2");
    }

    @Test
    void fieldExpiriesCrossBetweenRedisAndValkeyInEachOnesLayout() throws IOException {
        byte[] valkey = valkeyHash(RdbBuilder.valkey(80), LATER).end();
        byte[] redis = redisHash(RdbBuilder.redis(12), LATER).end();
        assertThat(Converted.of(valkey, "redis-7.4").bytes()).isEqualTo(redis);
        assertThat(Converted.of(redis, "valkey-9").bytes()).isEqualTo(valkey);
        assertThat(Converted.refusals(redis, "valkey-8")).isEqualTo(Map.of(LossKind.FIELD_EXPIRIES, 1L));
    }

    @Test
    void aRealServersFieldExpiriesSurviveEveryServerThatHasThem() throws IOException {
        byte[] file = Dumps.named("redis-7.4/field-ttl").bytes();
        for (String target : List.of("valkey-9", "keydb", "redis-8.8", "valkey-9.2", "redis-7.4")) {
            Converted converted = Converted.of(file, target);
            assertThat(converted.elementExpiries())
                    .as(target)
                    .isEqualTo(Map.of(
                            "packed/a",
                            LATER + 7,
                            "packed/c",
                            2114380800000L,
                            "table/a",
                            LATER + 7,
                            "table/c",
                            2114380800000L));
            file = converted.bytes();
        }
    }

    @Test
    void typeTwentyTwoMeansWhatTheDialectSays() throws IOException {
        byte[] redis = RdbBuilder.redis(12)
                .key(22, "h")
                .len(1)
                .len(LATER)
                .str("a", "1")
                .end();
        byte[] valkeyWithEditedHeader = valkeyHash(RdbBuilder.redis(11).aux("valkey-ver", "9.0.0"), LATER)
                .end();
        assertThat(Converted.of(redis, "valkey-9").elementExpiries()).isEqualTo(Map.of("h/a", LATER));
        Converted converted = Converted.of(valkeyWithEditedHeader, "7.4");
        assertThat(converted.elementExpiries()).isEqualTo(Map.of("h/a", LATER));
        assertThat(converted.aux()).isEmpty();
        assertThat(converted.remarkIds()).contains("type-newer-than-header");
    }

    @Test
    void aFieldExpiryPast48BitsIsALossForRedisAndZeroStaysInThePast() throws IOException {
        byte[] distant = valkeyHash(RdbBuilder.valkey(80), 1L << 48).end();
        assertThat(Converted.refusals(distant, "7.4")).isEqualTo(Map.of(LossKind.DISTANT_FIELD_EXPIRIES, 1L));
        assertThat(Converted.of(distant, "7.4", LossKind.DISTANT_FIELD_EXPIRIES).bytes())
                .isEqualTo(redisHash(RdbBuilder.redis(12), (1L << 48) - 1).end());
        assertThat(Converted.of(valkeyHash(RdbBuilder.valkey(80), 0).end(), "7.4")
                        .elementExpiries())
                .isEqualTo(Map.of("h/a", 1L));
    }

    @Tag("server")
    @ParameterizedTest
    @CsvSource({
        "valkey-9.1, 0, -2",
        "valkey-9.1, 281474976710656, 281474976710656",
        "redis-8.8, 0, -2",
        "redis-8.8, 281474976710656, 281474976710655"
    })
    void aRealServerTakesFieldExpiriesAtBothEnds(String name, long stored, long told) throws IOException {
        Converted converted =
                Converted.of(valkeyHash(RdbBuilder.valkey(80), stored).end(), name, LossKind.DISTANT_FIELD_EXPIRIES);
        try (RedisServer server = converted.loadIn(name, folder)) {
            assertThat(server.jedis().hpexpireTime("h", "a", "b")).containsExactly(told, -1L);
        }
    }

    @Tag("server")
    @Test
    void aKeptSlotImportIsWarnedOfAsItCrashesAServerThatIsNoCluster() throws IOException {
        byte[] input = RdbBuilder.valkey(80)
                .u8(243)
                .str("5".repeat(40))
                .len(1)
                .len(3000)
                .len(3999)
                .selectDb(0)
                .key(0, "{b}moving")
                .str("half")
                .end();
        Converted kept = Converted.of(input, "valkey-9.1");
        assertThat(kept.remarkIds()).containsExactly("slot-imports-kept");
        Converted advised = Converted.of(
                Converted.of(input, "redis-7.4", LossKind.SLOT_IMPORTS).bytes(), "valkey-9.1");
        assertThat(advised.remarkIds()).isEmpty();

        try (RedisServer server = advised.loadIn("valkey-9.1", folder)) {
            assertThat(server.jedis().get("{b}moving")).isEqualTo("half");
        }
        assertThatThrownBy(() -> kept.loadIn("valkey-9.1", folder).close()).isInstanceOf(DumpRefusedException.class);
    }

    @Test
    void valkeyGetsNoneOfTheBytesThatItReadsOtherwise() throws IOException {
        byte[] input = RdbBuilder.redis(13)
                .selectDb(0)
                .u8(244)
                .len(1)
                .len(1)
                .len(0)
                .u8(243)
                .len(1)
                .le(0x101, 4)
                .len(2)
                .len(7)
                .len(0)
                .key(0, "k")
                .str("v")
                .end();
        assertThat(Converted.of(input, "8.6").bytes()).isEqualTo(input);
        assertThat(Converted.refusals(input, "valkey-9")).isEqualTo(Map.of(LossKind.KEY_METADATA, 1L));
        assertThat(Converted.of(input, "valkey-8", LossKind.KEY_METADATA).bytes())
                .isEqualTo(RdbBuilder.redis(11).selectDb(0).key(0, "k").str("v").end());
    }

    @Test
    void valkeysOwnRecordsStayForValkeyAndAreLossesElsewhere() throws IOException {
        byte[] input = RdbBuilder.valkey(81)
                .u8(243)
                .str("job")
                .len(1)
                .len(0)
                .len(99)
                .selectDb(0)
                .key(23, "paths")
                .len(1)
                .str("/a")
                .len(1)
                .str("f", "v")
                .end();
        assertThat(Converted.of(input, ConvertOptions.defaults()).bytes()).isEqualTo(input);
        assertThat(Converted.refusals(input, "valkey-9.1")).isEqualTo(Map.of(LossKind.PATH_HASHES, 1L));
        assertThat(Converted.refusals(input, "8.10"))
                .isEqualTo(Map.of(LossKind.PATH_HASHES, 1L, LossKind.SLOT_IMPORTS, 1L));
    }

    @Tag("server")
    @Test
    void keyDbMemberExpiriesGoWhereTheyCan() throws IOException {
        byte[] input = Dumps.named("keydb/member-expiry").bytes();
        assertThat(Converted.of(input, "keydb").elementExpiries())
                .isEqualTo(Map.of("bar/a", LATER + 7, "set/m", LATER));
        assertThat(Converted.refusals(input, "7.0"))
                .isEqualTo(Map.of(LossKind.FIELD_EXPIRIES, 1L, LossKind.MEMBER_EXPIRIES, 1L));
        for (String target : List.of("redis-7.4", "valkey-9")) {
            Converted converted = Converted.of(input, target, LossKind.MEMBER_EXPIRIES);
            assertThat(converted.elementExpiries()).isEqualTo(Map.of("bar/a", LATER + 7));
            assertThat(Latin1.text(converted.bytes())).doesNotContain("mvcc", "keydb", "repl-masters");
        }
        try (RedisServer server = Converted.of(input, "7.0", LossKind.values()).loadIn("redis-7.0", folder)) {
            assertThat(server.jedis().pexpireTime("foo"))
                    .as("an expiry with aux between it and its key")
                    .isEqualTo(LATER);
        }
    }

    @Test
    void keyDbNeedNotAnnounceItself() throws IOException {
        byte[] input = RdbBuilder.redis(9)
                .aux("redis-ver", "6.2.2")
                .key(4, "h")
                .len(1)
                .str("a", "1")
                .aux("keydb-subexpire-key", "a")
                .aux("keydb-subexpire-when", Long.toString(LATER))
                .key(64, "job")
                .str("return 1")
                .le(0, 8)
                .le(1000, 8)
                .len(1)
                .str("k")
                .len(0)
                .end();
        assertThat(Converted.refusals(input, "7.4")).isEqualTo(Map.of(LossKind.CRON_JOBS, 1L));
        assertThat(Converted.of(input, "7.4", LossKind.CRON_JOBS).elementExpiries())
                .isEqualTo(Map.of("h/a", LATER));
        assertThat(Converted.of(input, "keydb").types()).containsEntry("job", 64);
    }

    @Tag("server")
    @Test
    void dragonflysTypesGetTheirNearestForms() throws IOException {
        byte[] input = RdbBuilder.redis(9)
                .aux("df-ver", "v1.30.0")
                .selectDb(0)
                .key(20, "listpack")
                .str(RdbBuilder.listpack("m"))
                .key(31, "hash")
                .len(2)
                .str("a", "1")
                .intStr(1_000_000_000)
                .str("b", "2", "-1")
                .key(32, "set")
                .len(1)
                .str("m", "1000000000")
                .u8(220)
                .le(3, 4)
                .le(42, 4)
                .key(0, "memcached")
                .str("v")
                .key(30, "json")
                .str("{}")
                .endWithZeroChecksum();
        assertThat(Converted.refusals(input, "7.4"))
                .isEqualTo(Map.of(LossKind.MEMBER_EXPIRIES, 1L, LossKind.MEMCACHED_FLAGS, 1L));
        for (String target : List.of("redis-7.4", "valkey-9")) {
            Converted converted = Converted.of(input, target, LossKind.values());
            assertThat(converted.elementExpiries()).isEqualTo(Map.of("hash/a", 2675209600000L));
            assertThat(Latin1.text(converted.bytes()))
                    .contains(Latin1.text(new RdbBuilder()
                            .key(7, "json")
                            .hex("8145e25238df912c03 05")
                            .str("{}")
                            .len(0)
                            .bytes()));
        }
        try (RedisServer server = Converted.of(
                        input, Converted.to("7.0", LossKind.values()).withDroppedModules(List.of("ReJSON-RL")))
                .loadIn("redis-7.0", folder)) {
            assertThat(server.jedis().keys("*")).containsExactlyInAnyOrder("listpack", "hash", "set", "memcached");
        }
    }

    @Tag("server")
    @Test
    void templateHashesStayForRedis810AndBecomeHashesElsewhere() throws IOException {
        RdbBuilder referring = RdbBuilder.redis(15)
                .u8(242)
                .len(3)
                .len(2)
                .str("age", "name")
                .selectDb(0)
                .key(30, "packed")
                .str(RdbBuilder.listpack(3, 7, "ann"))
                .key(32, "array")
                .len(3)
                .str("7", "ann");
        assertThat(Converted.of(referring.end(), "8.10").bytes()).isEqualTo(referring.end());
        byte[] input = referring
                .key(29, "inline-packed")
                .len(0)
                .str(RdbBuilder.listpack("name", "age"), RdbBuilder.listpack(0, "ann", 7))
                .key(31, "inline-array")
                .len(1)
                .len(2)
                .str("name", "age", "ann", "7")
                .end();
        try (RedisServer server = Converted.of(input, "7.0").loadIn("redis-7.0", folder)) {
            for (String key : List.of("packed", "array", "inline-packed", "inline-array")) {
                assertThat(server.jedis().hgetAll(key)).as(key).isEqualTo(Map.of("name", "ann", "age", "7"));
            }
        }
    }

    @Test
    void redisEnterprisesOpcodesAreDroppedAndMentioned() throws IOException {
        Converted converted = Converted.of(
                RdbBuilder.redis(12)
                        .selectDb(0)
                        .u8(121)
                        .len(5)
                        .u8(107)
                        .len(67)
                        .key(0, "a")
                        .str("b")
                        .end(),
                "7.4");
        assertThat(converted.bytes())
                .isEqualTo(RdbBuilder.redis(12).selectDb(0).key(0, "a").str("b").end());
        assertThat(converted.remarkIds()).containsExactly("vendor-hints", "size-hints");
    }
}
