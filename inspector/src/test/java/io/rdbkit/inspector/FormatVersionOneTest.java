package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.LossKind;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files in {@code fixtures/jsonl} are what version 1 of the format promises. Never change them. */
class FormatVersionOneTest {
    static Path file(String dialect) {
        return Dumps.projectRoot().resolve("fixtures/jsonl/version-1-" + dialect + ".jsonl");
    }

    private static List<String> lines(String dialect) throws IOException {
        return Files.readAllLines(file(dialect)).stream()
                .skip(1)
                .map(line -> line.replace('"', '\''))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"redis, 8.8", "valkey, valkey-9.2", "keydb, keydb"})
    void importsAndExportsAsTheSameLines(String dialect, String target) throws IOException {
        assertThat(Exports.lines(Exports.imported(Files.readAllBytes(file(dialect)), Exports.to(target))))
                .isEqualTo(lines(dialect));
    }

    @Test
    void theRarestLinesStandForTheseBytes() throws IOException {
        RdbBuilder valkey = RdbBuilder.valkey(81)
                .u8(243)
                .str("job")
                .len(1)
                .len(5)
                .len(9)
                .key(22, "distant")
                .len(2)
                .str("a", "1")
                .le(Long.MAX_VALUE, 8)
                .str("b", "2")
                .le(-1, 8)
                .key(23, "paths")
                .len(2)
                .str("/a")
                .len(2)
                .str("f", "1", "g", "2")
                .str("/b")
                .len(1)
                .str("f", "3");
        assertThat(Exports.lines(valkey.end())).isEqualTo(lines("valkey"));
        RdbBuilder dragonfly = RdbBuilder.redis(9)
                .aux("df-ver", "1")
                .u8(220)
                .le(2, 4)
                .le(-1, 4)
                .key(0, "cached")
                .str("v")
                .key(30, "document")
                .str("[1]")
                .key(32, "set")
                .len(2)
                .str("a", "10", "b", "-1");
        assertThat(Exports.lines(dragonfly.end())).isEqualTo(lines("dragonfly"));
    }

    @Test
    void whatNoTargetHoldsIsALossOnImport() throws IOException {
        byte[] text = Files.readAllBytes(file("dragonfly"));
        ConvertOptions keyDb = Exports.to("keydb");
        assertThatThrownBy(() -> Exports.imported(text, keyDb))
                .isInstanceOf(DataLossException.class)
                .hasMessageEndingWith("data: memcached-flags (1 key)");
        List<String> lines =
                Exports.lines(Exports.imported(text, keyDb.withAllowedLosses(List.of(LossKind.MEMCACHED_FLAGS))));
        assertThat(lines.get(1)).contains("'module':'ReJSON-RL','module_version':3");
        assertThat(lines.get(2)).isEqualTo(lines("dragonfly").get(2));
    }

    @Test
    @Tag("server")
    void aServerReadsTheLinesAsTheyAreMeant(@TempDir Path folder) throws IOException {
        ConvertOptions options = Exports.to("7.0")
                .withAllowedLosses(EnumSet.allOf(LossKind.class))
                .withDroppedModules(List.of(ConvertOptions.ALL_MODULES));
        Importer.importJsonl(file("redis"), folder.resolve("dump.rdb"), options);
        try (RedisServer server = RedisServer.load("redis-7.0", folder.resolve("dump.rdb"))) {
            assertThat(server.text("GET", "\374")).isEqualTo("\303\274\\xFC\n");
            assertThat(server.text("PEXPIRETIME", "forever")).isEqualTo("9223372036854775807");
            assertThat(server.text("HGET", "hash", "\374")).isEqualTo("\0");
            assertThat(server.text("ZSCORE", "zset", "high")).isEqualTo("inf");
            assertThat(server.text("FCALL", "echo", 0, "hello")).isEqualTo("hello");
            assertThat(Latin1.texts(server.call("XPENDING", "stream", "group")))
                    .hasToString("[2, 1-1, 18446744073709551615-0, [[one, 1], [released, 1]]]");
        }
    }
}
