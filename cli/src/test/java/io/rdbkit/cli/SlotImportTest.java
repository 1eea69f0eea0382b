package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.RedisCluster;
import io.rdbkit.fixtures.RedisServer;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Valkey moves whole slots at once, and their keys are then on two nodes for a while. */
@Tag("server")
class SlotImportTest {
    @Test
    void onlyTheOwnersKeysCountInAClusterAndInItsLogs() {
        try (RedisCluster cluster = RedisCluster.start(
                "valkey-9.1", 2, "appendonly yes", "appendfsync always", "repl-diskless-sync-delay 0", "hz 100")) {
            RedisServer from = cluster.awaitReady().nodes().get(0);
            RedisServer to = cluster.nodes().get(1);
            Path log = Path.of(to.jedis().configGet("dir").get("dir"), "appendonlydir");
            from.call("FUNCTION", "LOAD", "#!lua name=lib\nredis.register_function('f', function() return 1 end)");
            from.call("RPUSH", "b", "x");
            from.call("DEBUG", "SLOTMIGRATION", "PREVENT-PAUSE", 1);
            from.call("CLUSTER", "MIGRATESLOTS", "SLOTSRANGE", 3300, 3300, "NODE", RedisCluster.idOf(to));
            RedisCluster.await(() -> Run.of("log", log).out().contains("RPUSH"));

            Run reading = Run.of("export", cluster.url()).exits(0);
            assertThat(reading.out())
                    .containsOnlyOnce("\"key\"")
                    .contains("name=lib")
                    .doesNotContain("slot_import");
            assertThat(reading.err()).doesNotContain("warning");
            assertThat(Run.of("export", log, "--format", "keys", "--replay")
                            .exits(0)
                            .out())
                    .isEmpty();

            from.call("DEBUG", "SLOTMIGRATION", "PREVENT-PAUSE", 0);
            RedisCluster.await(() -> Run.of("log", log).out().contains("FINISH STATE SUCCESS"));
            assertThat(Run.of("export", log, "--format", "keys", "--replay")
                            .exits(0)
                            .out())
                    .isEqualTo("b\n");
            assertThat(Run.of("verify", log).exits(0).err()).doesNotContain("no server logs");
            assertThat(Run.of("convert", log, "--dry-run", "--keep-commands", "--to", "7.2")
                            .exits(4)
                            .out())
                    .contains("CLUSTER (2)");
        }
    }
}
