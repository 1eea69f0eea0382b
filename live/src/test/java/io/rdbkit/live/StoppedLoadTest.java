package io.rdbkit.live;

import static io.rdbkit.live.Loads.CHECKED;
import static io.rdbkit.live.Loads.after;
import static io.rdbkit.live.Loads.lists;
import static io.rdbkit.live.Loads.load;
import static io.rdbkit.live.Loads.source;
import static io.rdbkit.live.Loads.stopped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisCluster;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.live.LoadStoppedException.Reason;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a load stops, its report is exact, no key is half written, and a rerun completes it. */
@Tag("server")
class StoppedLoadTest {
    private static final int KEY_COUNT = 12_000;
    private static final Source LISTS = source(lists("l", KEY_COUNT));
    private static final LoadOptions RERUN = CHECKED.withOnExisting(OnExisting.SKIP);

    private static RedisServer start(boolean restores) {
        return restores ? Loads.start("redis-7.0") : Loads.start("redis-7.0", "rename-command RESTORE \"\"");
    }

    private static void assertExact(LoadStoppedException stop, RedisServer server) {
        LoadReport report = stop.report();
        assertThat(report.keysWritten()).isBetween(1L, KEY_COUNT - 1L);
        assertThat(report.keysWritten() + report.unconfirmedKeys().size() + report.keysLeft())
                .isEqualTo(KEY_COUNT);
        Set<String> confirmed = new HashSet<>(server.jedis().keys("*"));
        report.unconfirmedKeys().forEach(key -> confirmed.remove(key.name().utf8()));
        assertThat(confirmed.size()).isEqualTo(report.keysWritten());
    }

    private static void assertRerunCompletes(RedisServer server) throws IOException {
        long present = server.jedis().dbSize();
        assertThat(load(LISTS, server.url(), RERUN).keysWritten()).isEqualTo(KEY_COUNT - present);
        assertThat(server.jedis().dbSize()).isEqualTo(KEY_COUNT);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aKilledConnection(boolean restores) throws IOException {
        try (RedisServer server = start(restores)) {
            Runnable kill = () -> server.call("CLIENT", "KILL", "TYPE", "normal", "SKIPME", "yes");
            LoadStoppedException stop = stopped(LISTS, server.url(), CHECKED.withStopSignal(after(8000, kill)));
            assertThat(stop.reason()).isEqualTo(Reason.FAILURE);
            assertThat(stop).hasMessageContaining("dropped the connection");
            assertExact(stop, server);
            assertRerunCompletes(server);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSignal(boolean restores) throws IOException {
        try (RedisServer server = start(restores)) {
            AtomicInteger asked = new AtomicInteger();
            LoadStoppedException stop =
                    stopped(LISTS, server.url(), CHECKED.withStopSignal(() -> asked.incrementAndGet() > 8000));
            assertThat(stop.reason()).isEqualTo(Reason.SIGNAL);
            assertThat(stop.report().unconfirmedKeys()).isEmpty();
            assertExact(stop, server);
            assertRerunCompletes(server);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aServerThatFillsUp(boolean restores) throws IOException {
        try (RedisServer server = start(restores)) {
            Runnable fill = () -> server.call("CONFIG", "SET", "maxmemory", 1);
            LoadStoppedException stop = stopped(LISTS, server.url(), CHECKED.withStopSignal(after(8000, fill)));
            assertThat(stop).hasMessageContaining("OOM");
            assertThat(stop.report().unconfirmedKeys()).isEmpty();
            assertExact(stop, server);
            server.call("CONFIG", "SET", "maxmemory", 0);
            assertRerunCompletes(server);
        }
    }

    @Test
    void aMasterThatBecomesAReplica() throws IOException {
        int port = RedisCluster.freePort();
        try (RedisServer heir = Loads.start("redis-7.0", "port " + port, "repl-diskless-sync-delay 600");
                RedisServer server = start(true)) {
            Runnable failOver = () -> server.call("REPLICAOF", "127.0.0.1", port);
            LoadStoppedException stop = stopped(LISTS, server.url(), CHECKED.withStopSignal(after(8000, failOver)));
            assertThat(stop).hasMessageContaining("READONLY");
            assertExact(stop, server);
            assertRerunCompletes(heir);
        }
    }

    @Test
    void tooLittleMemoryIsFoundFirstButARerunIsNotChargedTwice() throws IOException {
        try (RedisServer server = start(true)) {
            server.call("CONFIG", "SET", "maxmemory", usedMemory(server) + 1_000_000);
            assertThatThrownBy(() -> load(LISTS, server.url(), CHECKED))
                    .isInstanceOf(ServerException.class)
                    .hasMessageContaining("`maxmemory`");
            assertThat(server.jedis().dbSize()).isZero();
            server.call("CONFIG", "SET", "maxmemory", 0);
            load(source(lists("l", KEY_COUNT - 100)), server.url(), LoadOptions.defaults());
            server.call("CONFIG", "SET", "maxmemory", usedMemory(server) + 1_000_000);
            assertRerunCompletes(server);
        }
    }

    private static long usedMemory(RedisServer server) {
        return Long.parseLong(server.text("INFO", "memory").replaceFirst("(?s).*?used_memory:(\\d+).*", "$1"));
    }

    @Test
    void evictionsAreNotPassedOver() throws IOException {
        try (RedisServer server = start(true)) {
            Runnable shrink = () ->
                    server.call("CONFIG", "SET", "maxmemory-policy", "allkeys-random", "maxmemory", usedMemory(server));
            LoadReport report = load(LISTS, server.url(), LoadOptions.defaults().withStopSignal(after(8000, shrink)));
            assertThat(Loads.ids(report.remarks())).contains("keys-evicted");
        }
    }

    @Test
    void aLargeKeyGoesInPiecesAndAppearsWhole() throws IOException {
        int count = 40_000;
        RdbBuilder file = RdbBuilder.redis(9)
                .expiresAtMillis(Loads.YEAR_2100)
                .key(1, "big")
                .len(count);
        for (int i = 0; i < count; i++) {
            file.str("an element that is long enough to matter, number " + i);
        }
        Source input = source(file.key(0, "text").str("0123456789".repeat(150_000)));
        try (RedisServer server = Loads.start("redis-7.0", "client-query-buffer-limit 1mb")) {
            server.call("RPUSH", "big", "live");
            Set<Long> seenLengths = new HashSet<>();
            LoadOptions watched = CHECKED.withOnExisting(OnExisting.REPLACE).withStopSignal(() -> {
                seenLengths.add(server.jedis().llen("big"));
                return server.jedis().dbSize() > 1;
            });
            assertThat(stopped(input, server.url(), watched).reason()).isEqualTo(Reason.SIGNAL);
            assertThat(seenLengths).containsOnly(1L);
            assertThat(server.jedis().keys("*")).containsOnly("big");

            LoadReport report = load(input, server.url(), CHECKED.withOnExisting(OnExisting.REPLACE));
            assertThat(Loads.ids(report.remarks())).contains("large-keys");
            assertThat(server.jedis().keys("*")).containsOnly("big", "text");
            assertThat(server.jedis().llen("big")).isEqualTo(count);
            assertThat(server.jedis().pexpireTime("big")).isEqualTo(Loads.YEAR_2100);
            assertThat(server.jedis().strlen("text")).isEqualTo(1_500_000);

            server.call("CONFIG", "SET", "proto-max-bulk-len", "1mb");
            assertThatThrownBy(() -> load(input, server.url(), RERUN))
                    .isInstanceOf(ServerException.class)
                    .hasMessageContainingAll("\"text\"", "proto-max-bulk-len");
        }
    }

    @Test
    void aServerThatHangsUpIsQuoted() {
        Source input = source(lists("l", 3).key(1, "big").len(1).str("x".repeat(3 << 20)));
        try (RedisServer server = Loads.start("redis-7.0", "proto-max-bulk-len 1mb", "rename-command CONFIG \"\"")) {
            LoadStoppedException stop = stopped(input, server.url(), CHECKED);
            assertThat(stop).hasMessageContaining("invalid bulk length");
            assertThat(stop.report().keysWritten()).isEqualTo(3);
            assertThat(server.jedis().keys("*")).containsOnly("l0", "l1", "l2");
        }
    }

    @Test
    void aSignalStopsTheComparisonToo() {
        try (RedisServer server = start(true)) {
            AtomicBoolean isComparing = new AtomicBoolean();
            Source input = source(lists("l", 3))
                    .withProgress((done, all) ->
                            isComparing.set(server.text("INFO", "commandstats").contains("cmdstat_dump")));
            LoadStoppedException stop = stopped(input, server.url(), CHECKED.withStopSignal(isComparing::get));
            assertThat(stop.reason()).isEqualTo(Reason.SIGNAL);
            assertThat(stop.report().keysWritten()).isEqualTo(3);
        }
    }

    @Test
    void theRateIsNotExceeded() throws IOException {
        try (RedisServer server = start(true)) {
            long start = System.nanoTime();
            load(source(lists("l", 41)), server.url(), LoadOptions.defaults().withRate(100));
            // Only a lower bound, which a busy machine cannot break.
            assertThat(System.nanoTime() - start).isGreaterThan(390_000_000L);
            assertThat(server.jedis().dbSize()).isEqualTo(41);
        }
    }
}
