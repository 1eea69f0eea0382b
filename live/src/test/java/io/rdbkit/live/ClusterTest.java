package io.rdbkit.live;

import static io.rdbkit.live.Loads.CHECKED;
import static io.rdbkit.live.Loads.after;
import static io.rdbkit.live.Loads.allowing;
import static io.rdbkit.live.Loads.dump;
import static io.rdbkit.live.Loads.lists;
import static io.rdbkit.live.Loads.load;
import static io.rdbkit.live.Loads.source;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.LossKind;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisCluster;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Three masters, and a fourth that starts with no slot. Each test moves a slot of its own. */
@Tag("server")
class ClusterTest {
    private static RedisCluster cluster;
    private static RedisServer spare;

    @BeforeAll
    static void form() {
        cluster = RedisCluster.start(
                "redis-7.0", 3, "repl-diskless-sync-delay 0", "hz 100", "user plain on >secret ~* +@all -restore");
        spare = cluster.addNode();
        cluster.awaitReady();
    }

    @AfterAll
    static void stop() {
        if (cluster != null) {
            cluster.close();
        }
    }

    @BeforeEach
    void empty() {
        for (RedisServer node : cluster.nodes()) {
            node.call("FLUSHALL");
            node.call("FUNCTION", "FLUSH");
            node.call("CONFIG", "RESETSTAT");
        }
    }

    private static String url(boolean restores) {
        return restores ? cluster.url() : cluster.url().replace("//", "//plain:secret@");
    }

    private static int slotOf(String key) {
        return (int) spare.jedis().clusterKeySlot(key);
    }

    /** Each tag that these tests use starts on the first master. */
    private static RedisServer firstOwnerOf(int slot) {
        assertThat(slot).isLessThan(5461);
        return cluster.nodes().get(0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void everyKeyGoesToItsMasterAndOtherDatabasesAreALoss(boolean restores) throws IOException {
        assertThatThrownBy(() -> load(dump("redis-7.0/basic"), url(restores), CHECKED))
                .isInstanceOf(DataLossException.class)
                .hasMessageContaining("databases");
        load(dump("redis-7.0/basic"), url(restores), allowing(CHECKED, LossKind.DATABASES));
        cluster.keys()
                .assertSameAs(Dumps.named("redis-7.0/basic")
                        .expected()
                        .orElseThrow()
                        .filter(key -> key.get("db").equals(0L)));
        assertThat(cluster.nodes())
                .noneMatch(node -> node.text("INFO", "errorstats").contains("CROSSSLOT"));
    }

    @Test
    void everyMasterGetsTheLibrariesAndReadingGivesThemOnce() throws IOException {
        RdbBuilder file = RdbBuilder.redis(10)
                .u8(245)
                .str("#!lua name=lib\nredis.register_function('f', function() return 1 end)");
        for (int i = 0; i < 500; i++) {
            file.expiresAtMillis(Loads.YEAR_2100 + i).key(0, "k" + i).str("v" + i);
        }
        Source input = source(file);
        load(input, cluster.url(), CHECKED);
        for (RedisServer node : cluster.nodes().subList(0, 3)) {
            assertThat(node.text("FCALL", "f", 0)).isEqualTo("1");
        }
        for (String url : List.of(cluster.url(), spare.url() + "?read=scan")) {
            try (ServerSnapshot snapshot = Server.at(url).read()) {
                assertThat(Loads.differences(input, snapshot)).isEmpty();
                assertThat(Loads.ids(snapshot.remarks())).hasSize(2).contains("masters-joined");
            }
        }
    }

    @Test
    void aSlotThatIsMovingIsFollowedToAMasterWithNoSlotYet() throws IOException {
        int slot = slotOf("{b}");
        RedisServer from = firstOwnerOf(slot);
        from.call("SET", "{b}1", "live");
        LoadOptions options = CHECKED.withOnExisting(OnExisting.REPLACE)
                .withStopSignal(after(3000, () -> cluster.beginMove(slot, from, spare)));
        Source input = source(lists("{b}", 6000));
        assertThat(load(input, cluster.url(), options).keysWritten()).isEqualTo(6000);
        assertThat(from.jedis().dbSize())
                .isPositive()
                .isEqualTo(6000 - spare.jedis().dbSize())
                .isLessThan(6000);
        assertThat(Loads.stopped(input, cluster.url(), CHECKED).report().existingKeyCount())
                .isEqualTo(6000);
        try (ServerSnapshot snapshot = Server.at(cluster.url()).read()) {
            assertThat(Loads.ids(snapshot.remarks())).contains("slots-moving");
        }
        cluster.finishMove(slot, from, spare);
        assertThat(spare.jedis().dbSize()).isEqualTo(6000);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSlotThatMovesWholeDuringTheLoadTakesItsKeysAlong(boolean restores) throws IOException {
        String tag = restores ? "{f}" : "{j}";
        int slot = slotOf(tag);
        RedisServer from = firstOwnerOf(slot);
        RedisServer to = cluster.nodes().get(1);
        CompletableFuture<?>[] move = new CompletableFuture<?>[1];
        Runnable startMoving = () -> {
            cluster.beginMove(slot, from, to);
            move[0] = CompletableFuture.runAsync(() -> {
                RedisCluster.await(() -> from.text("INFO", "errorstats").matches("(?s).*errorstat_(ASK|TRYAGAIN).*"));
                cluster.finishMove(slot, from, to);
            });
        };
        LoadReport report =
                load(source(lists(tag, 4000)), url(restores), CHECKED.withStopSignal(after(2000, startMoving)));
        move[0].join();
        assertThat(report.keysWritten()).isEqualTo(4000);
        assertThat(List.of(from.jedis().dbSize(), to.jedis().dbSize())).containsExactly(0L, 4000L);
    }
}
