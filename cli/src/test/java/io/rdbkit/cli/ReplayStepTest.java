package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Logs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayStepTest {
    @TempDir
    Path folder;

    private Path logs;
    private Path out;

    @BeforeEach
    void writeLogs() throws IOException {
        logs = Files.createDirectory(folder.resolve("logs"));
        out = folder.resolve("out");
        Logs.folder(logs.resolve("a"), Logs.base(), Logs.of("SET later 1") + "*3\r\n");
    }

    private String keysOf(String output) {
        return Run.of("export", out.resolve(output), "--format", "keys")
                .exits(0)
                .out();
    }

    @Test
    void eachLogIsReplayedAndOneThatCannotBeStopsNoOther() throws IOException {
        Files.writeString(logs.resolve("bare.aof"), Logs.of("SET only 1"));
        Files.writeString(logs.resolve("module.aof"), Logs.of("JSON.SET j . 1"));
        Run.of("batch", logs, out, "--replay", "--dry-run").exits(4);
        assertThat(out).doesNotExist();
        assertThat(Run.of("batch", logs, out, "--replay").exits(4).err())
                .contains("Converted 2 snapshots", "Failed module.aof", "JSON.SET", "Warning: ");
        assertThat(keysOf("a/appendonly.rdb")).isEqualTo("base\nlater\n");
        assertThat(keysOf("bare.aof")).isEqualTo("only\n");
    }

    @Test
    void aRunWithoutTheFlagDoesNotCountAsDone() {
        Run.of("batch", logs, out, "--allow-loss", "later-commands").exits(0);
        assertThat(keysOf("a/appendonly.rdb")).isEqualTo("base\n");
        Run.of("batch", logs, out, "--allow-loss", "later-commands", "--replay").exits(0);
        assertThat(keysOf("a/appendonly.rdb")).isEqualTo("base\nlater\n");
        assertThat(Run.of("batch", logs, out, "--allow-loss", "later-commands", "--replay")
                        .exits(0)
                        .err())
                .contains("1 done before");
        Run.of("batch", logs, out, "--replay", "--keep-commands").exits(2);
    }
}
