package io.rdbkit.live;

import static io.rdbkit.live.Loads.CHECKED;
import static io.rdbkit.live.Loads.YEAR_2100;
import static io.rdbkit.live.Loads.allowing;
import static io.rdbkit.live.Loads.dump;
import static io.rdbkit.live.Loads.lists;
import static io.rdbkit.live.Loads.load;
import static io.rdbkit.live.Loads.source;
import static io.rdbkit.live.Loads.stopped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.ExpiryPolicy;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisCluster;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.live.LoadStoppedException.Reason;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a load finds before its first write, and how it treats what the server has. */
@Tag("server")
class LoaderTest {
    private static final String NO_RESTORE = "rename-command RESTORE \"\"";
    private static final LoadOptions SKIP = LoadOptions.defaults().withOnExisting(OnExisting.SKIP);
    private static final LoadOptions REPLACE = CHECKED.withOnExisting(OnExisting.REPLACE);

    private static RedisServer start(String name, boolean restores) {
        return restores ? Loads.start(name) : Loads.start(name, NO_RESTORE);
    }

    private static RdbBuilder library(RdbBuilder file, String answer) {
        return file.u8(245).str("#!lua name=lib\nredis.register_function('f', function() return '" + answer + "' end)");
    }

    @ParameterizedTest
    @CsvSource({"redis-2.8,true", "redis-7.0,true", "redis-7.0,false"})
    void existingKeysStopItOrAreSkippedOrReplaced(String name, boolean restores) throws IOException {
        Source input = source(lists("l", 3)
                .key(0, "s")
                .str("new")
                .expiresAtMillis(YEAR_2100)
                .key(0, "t")
                .str("new")
                .selectDb(2)
                .expiresAtMillis(YEAR_2100)
                .key(1, "far")
                .len(1)
                .str("new"));
        try (RedisServer server = start(name, restores)) {
            server.call("SET", "l1", "live");
            server.call("SETEX", "s", 1000, "live");
            server.call("SET", "far", "live");

            LoadStoppedException stop = stopped(input, server.url(), LoadOptions.defaults());
            assertThat(stop.reason()).isEqualTo(Reason.EXISTING);
            assertThat(stop.report().existingKeys())
                    .extracting(key -> key.name().utf8())
                    .containsExactly("l1", "s");
            assertThat(stop.report().keysWritten()).isZero();
            assertThat(server.jedis().keys("*")).containsOnly("l1", "s", "far");

            LoadReport skipped = load(input, server.url(), SKIP);
            assertThat(List.of(skipped.keysWritten(), skipped.keysSkipped(), skipped.keysLeft()))
                    .containsExactly(4L, 2L, 0L);
            assertThat(server.jedis().mget("l1", "s", "t")).containsExactly("live", "live", "new");
            assertThat(stopped(input, server.url(), SKIP.withCheck(true))
                            .report()
                            .differences())
                    .extracting(difference -> difference.name().utf8())
                    .containsExactly("l1", "s");

            assertThat(load(input, server.url(), REPLACE).keysWritten()).isEqualTo(6);
            assertThat(server.jedis().keys("*")).containsOnly("l0", "l1", "l2", "s", "t", "far");
            assertThat(server.jedis().lrange("l1", 0, -1)).containsExactly("a", "b", "c1");
            assertThat(server.jedis().ttl("s")).isEqualTo(-1);
            assertThat(server.jedis().get("far")).isEqualTo("live");
        }
    }

    @Test
    void librariesFollowTheSamePolicy() throws IOException {
        Source second =
                source(library(RdbBuilder.redis(10), "second").key(0, "k").str("v"));
        try (RedisServer server = Loads.start("redis-7.0")) {
            load(source(library(RdbBuilder.redis(10), "first")), server.url(), CHECKED);
            assertThat(stopped(second, server.url(), CHECKED).report().existingLibraries())
                    .containsExactly(Bytes.of("lib"));
            assertThat(server.jedis().dbSize()).isZero();
            assertThat(load(second, server.url(), SKIP).librariesWritten()).isZero();
            assertThat(server.text("FCALL", "f", 0)).isEqualTo("first");
            assertThat(stopped(second, server.url(), SKIP.withCheck(true))
                            .report()
                            .differenceCount())
                    .isOne();
            assertThat(load(second, server.url(), REPLACE).librariesWritten()).isOne();
            assertThat(server.text("FCALL", "f", 0)).isEqualTo("second");
        }
    }

    @ParameterizedTest
    @CsvSource({"valkey-9.1,true", "redis-8.8,true", "redis-8.8,false"})
    void whatHasExpiredNeverDeletesALiveKey(String name, boolean restores) throws IOException {
        RdbBuilder file = RdbBuilder.redis(12)
                .expiresAtMillis(1000)
                .key(0, "string")
                .str("old")
                .expiresAtMillis(1000)
                .key(1, "list")
                .len(1)
                .str("old")
                .key(24, "fields")
                .le(1000, 8)
                .len(1)
                .len(1)
                .str("f", "old")
                .key(24, "partly")
                .le(1000, 8)
                .len(2)
                .len(1)
                .str("gone", "old")
                .len(0)
                .str("kept", "old");
        try (RedisServer server = start(name, restores)) {
            server.call("MSET", "string", "live", "list", "live", "fields", "live");
            for (LoadOptions options : List.of(CHECKED, REPLACE)) {
                LoadReport report = load(source(file), server.url(), options);
                assertThat(List.of(report.keysExpired(), report.keysWritten())).containsExactly(3L, 1L);
                assertThat(server.jedis().mget("string", "list", "fields")).containsOnly("live");
                assertThat(server.jedis().hget("partly", "kept")).isEqualTo("old");
                assertThat(server.jedis().hget("partly", "gone")).isNull();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"true", "false"})
    void aKeyThatAnotherClientWritesMeanwhileIsNotOverwritten(boolean restores) {
        try (RedisServer server = start("redis-7.0", restores)) {
            LoadOptions options = CHECKED.withStopSignal(Loads.after(1, () -> server.call("SET", "l4", "live")));
            LoadStoppedException stop = stopped(source(lists("l", 5)), server.url(), options);
            assertThat(stop.reason()).isEqualTo(Reason.EXISTING);
            assertThat(stop).hasMessageContaining("another client wrote \"l4\"");
            assertThat(server.jedis().get("l4")).isEqualTo("live");
            assertThat(server.jedis().dbSize()).isEqualTo(stop.report().keysWritten() + 1);
        }
    }

    @Test
    void damageAndLossesAreFoundBeforeTheFirstWrite() throws IOException {
        try (RedisServer server = Loads.start("redis-6.2")) {
            for (byte[] damaged : List.of(
                    lists("l", 9000).endWithWrongChecksum(),
                    lists("l", 9000)
                            .key(4, "repeats")
                            .len(2)
                            .str("f", "1", "f", "2")
                            .end(),
                    lists("l", 9000).key(0, "l7").str("again").end())) {
                assertThatThrownBy(() -> load(source(damaged), server.url(), SKIP))
                        .isInstanceOf(RdbException.class)
                        .hasMessageContaining("test.rdb");
            }
            assertThatThrownBy(() -> load(dump("redis-7.4/field-ttl"), server.url(), CHECKED))
                    .isInstanceOf(DataLossException.class)
                    .hasMessageContaining("field-expiries");
            LoadReport forecast = Loader.dryRun(dump("redis-7.4/field-ttl"), Server.at(server.url()), CHECKED);
            assertThat(forecast.losses()).extracting(Loss::isAllowed).containsExactly(false);
            assertThatThrownBy(() -> load(
                            dump("redis-6.2/basic"),
                            server.url(),
                            CHECKED.withConversion(ConvertOptions.defaults().withTarget(Target.parse("7.0")))))
                    .isInstanceOf(UsageException.class)
                    .hasMessageContaining("is redis-6.2");
            assertThat(server.text("INFO", "persistence")).contains("rdb_changes_since_last_save:0");

            LoadReport report =
                    load(dump("redis-7.4/field-ttl"), server.url(), allowing(CHECKED, LossKind.FIELD_EXPIRIES));
            assertThat(report.keysWritten())
                    .isPositive()
                    .isEqualTo(forecast.keysWritten())
                    .isEqualTo(server.jedis().dbSize());
        }
    }

    @Test
    void tooFewDatabasesAreFoundBeforeTheFirstWrite() throws IOException {
        Source input = source(lists("l", 2).selectDb(5).key(0, "far").str("v"));
        try (RedisServer four = Loads.start("redis-7.0", "databases 4");
                RedisServer one = Loads.start("redis-7.0", "databases 1")) {
            assertThatThrownBy(() -> load(input, four.url(), CHECKED))
                    .isInstanceOf(ServerException.class)
                    .hasMessageContaining("has no database 5");
            assertThatThrownBy(() -> load(input, one.url(), CHECKED)).hasMessageContaining("databases (1");
            assertThat(four.jedis().dbSize() + one.jedis().dbSize()).isZero();
            load(input, one.url(), allowing(CHECKED, LossKind.DATABASES));
            assertThat(one.jedis().keys("*")).containsOnly("l0", "l1");
            load(
                    input,
                    four.url(),
                    CHECKED.withConversion(ConvertOptions.defaults().withMovedDatabases(Map.of(5, 0))));
            assertThat(four.jedis().keys("*")).containsOnly("l0", "l1", "far");
        }
    }

    @ParameterizedTest
    @CsvSource({"redis-6.2", "redis-7.0", "valkey-9.1"})
    void aMissingModuleIsFoundBeforeTheFirstWrite(String name) {
        try (RedisServer server = Loads.start(name)) {
            assertThatThrownBy(() -> load(dump("redis-8.8/vector-set"), server.url(), CHECKED))
                    .isInstanceOf(ServerException.class)
                    .hasMessageContaining("needs the module for vectorset");
            assertThat(server.text("INFO", "persistence")).contains("rdb_changes_since_last_save:0");
        }
    }

    @Test
    void aModuleThatIsThereIsTriedWithoutAWrite() throws IOException {
        try (RedisServer server = Loads.start("redis-8.8")) {
            long planned = Loader.dryRun(dump("redis-8.8/vector-set"), Server.at(server.url()), CHECKED)
                    .keysWritten();
            assertThat(server.jedis().dbSize()).isZero();
            LoadReport report = load(dump("redis-8.8/vector-set"), server.url(), CHECKED);
            assertThat(Loads.ids(report.remarks())).containsExactly("module-values-unchecked");
            assertThat(server.jedis().dbSize()).isPositive().isEqualTo(planned);
        }
    }

    @ParameterizedTest
    @CsvSource({"proto-max-bulk-len,true", "proto-max-bulk-len,false", "client-query-buffer-limit,false"})
    void anElementOverALimitIsFoundBeforeTheFirstWrite(String limit, boolean restores) throws IOException {
        String tooLong = "x".repeat(3 << 19);
        try (RedisServer server = start("redis-7.0", restores)) {
            server.call("CONFIG", "SET", limit, "1mb");
            for (RdbBuilder file : List.of(
                    lists("l", 3).key(1, "big").len(1).str(tooLong),
                    lists("l", 3).key(4, "big").len(1).str("field").lzfStr(tooLong))) {
                assertThatThrownBy(() -> load(source(file), server.url(), CHECKED))
                        .isInstanceOf(ServerException.class)
                        .hasMessageContainingAll("\"big\"", limit);
            }
            assertThat(server.jedis().dbSize()).isZero();
            String fits = "x".repeat(3 << 18);
            load(source(lists("l", 3).key(1, "big").len(2).str(fits, fits)), server.url(), CHECKED);
        }
    }

    @Test
    void aScoreOfMinusZeroThatTheServerMakesZeroIsNoDifference() throws IOException {
        Source input = source(RdbBuilder.redis(9).key(5, "z").len(1).str("m").f64(-0.0));
        try (RedisServer server = Loads.start("redis-8.8")) {
            assertThat(load(input, server.url(), CHECKED).keysWritten()).isOne();
            assertThat(server.text("ZSCORE", "z", "m")).isEqualTo("0");
            server.call("ZADD", "z", "5e-324", "m");
            assertThat(stopped(input, server.url(), SKIP.withCheck(true)).reason())
                    .isEqualTo(Reason.DIFFERENCES);
        }
    }

    @Test
    void aReplicaIsRefused() {
        int port = RedisCluster.freePort();
        try (RedisServer master = Loads.start("redis-7.0", "port " + port);
                RedisServer replica = Loads.start("redis-7.0", "replicaof 127.0.0.1 " + port)) {
            assertThatThrownBy(() -> load(source(lists("l", 1)), replica.url(), CHECKED))
                    .isInstanceOf(ServerException.class)
                    .hasMessageMatching(".*(READONLY|LOADING|still loading).*");
            assertThat(master.jedis().dbSize()).isZero();
        }
    }

    @Test
    void filtersAndEditsAreThoseOfAConversionAndAPipeCanBeChecked() throws IOException {
        byte[] file = lists("cart:", 2)
                .expiresAtMillis(1000)
                .key(0, "cart:old")
                .str("v")
                .key(0, "other")
                .str("v")
                .end();
        ConvertOptions edits = ConvertOptions.defaults()
                .withFilter(KeyFilter.matching("cart:*"))
                .withExpiryPolicy(ExpiryPolicy.strip())
                .withRenamedPrefixes(Map.of(Bytes.of("cart:"), Bytes.of("night:")));
        try (RedisServer server = Loads.start("redis-7.0")) {
            LoadReport report = load(
                    Source.of(new ByteArrayInputStream(file), "pipe"), server.url(), CHECKED.withConversion(edits));
            assertThat(server.jedis().keys("*")).containsOnly("night:0", "night:1", "night:old");
            assertThat(report.keysRead()).isEqualTo(4);
        }
    }

    @Test
    void theCheckFindsWhatChangedAfterItWasWritten() {
        try (RedisServer server = Loads.start("redis-7.0")) {
            Source input = source(lists("l", 4)).withProgress((done, all) -> {
                if (done == all && server.jedis().dbSize() == 4) {
                    server.call("DEL", "l0");
                    server.call("RPUSH", "l1", "more");
                    server.call("PEXPIREAT", "l2", YEAR_2100);
                }
            });
            LoadStoppedException stop = stopped(input, server.url(), CHECKED);
            assertThat(stop.reason()).isEqualTo(Reason.DIFFERENCES);
            assertThat(stop.report().differences())
                    .extracting(difference -> difference.kind() + " " + difference.name())
                    .containsExactly("REMOVED l0", "CHANGED l1", "CHANGED l2");
        }
    }

    @Test
    void accessHintsAreRestored() throws IOException {
        try (RedisServer server = Loads.start("redis-7.0", "maxmemory-policy allkeys-lfu", "lfu-decay-time 0")) {
            load(source(RdbBuilder.redis(9).u8(249, 200).key(0, "hot").str("v")), server.url(), LoadOptions.defaults());
            assertThat(server.jedis().objectFreq("hot")).isEqualTo(200);
        }
    }

    @Test
    void aUserWithNoDangerousCommandsLoadsAndReadsByPlainOnes() throws IOException {
        try (RedisServer server = Loads.start("redis-7.0")) {
            String url = Loads.asUser(server, "app", "~* +@all -@dangerous");
            assertThatThrownBy(() -> load(dump("redis-7.0/streams"), url, CHECKED))
                    .isInstanceOf(DataLossException.class)
                    .hasMessageContaining("consumer-times");
            LoadReport report = load(dump("redis-7.0/streams"), url, allowing(CHECKED, LossKind.CONSUMER_TIMES));
            assertThat(Loads.ids(report.remarks())).contains("plain-commands", "memory-unchecked");
            server.assertHolds(Dumps.named("redis-7.0/streams"));
            try (ServerSnapshot snapshot = Server.at(url).read()) {
                assertThat(Loads.ids(snapshot.remarks())).containsExactly("read-by-scan");
            }
        }
    }

    @Test
    void accessRulesForKeysAndLibrariesAreFoundBeforeTheFirstWrite() throws IOException {
        try (RedisServer server = Loads.start("redis-7.0")) {
            String url = Loads.asUser(server, "app", "~app:* +@read +@write -@dangerous -function");
            assertThatThrownBy(
                            () -> load(source(lists("app:", 3).key(0, "other").str("v")), url, SKIP))
                    .isInstanceOf(ServerException.class)
                    .hasMessageContainingAll("\"other\"", "NOPERM");
            assertThatThrownBy(() -> load(source(library(RdbBuilder.redis(10), "x")), url, SKIP))
                    .hasMessageContaining("functions (1");
            assertThat(server.jedis().dbSize()).isZero();
            load(source(lists("app:", 3)), url, CHECKED);
            server.call("SET", "other", "v");
            try (ServerSnapshot snapshot = Server.at(url).read()) {
                assertThat(Loads.ids(snapshot.remarks()))
                        .contains("unreadable-keys", "unreadable-functions", "unreadable-databases");
                assertThat(Loads.differences(source(lists("app:", 3)), snapshot))
                        .isEmpty();
            }
        }
    }
}
