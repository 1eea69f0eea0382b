package io.rdbkit.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rdbkit.encodings.internal.GeoHash;
import io.rdbkit.encodings.internal.HyperLogLog;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a server computes and stores, where random traffic seldom reaches. */
class FormatsTest {
    @TempDir
    Path folder;

    @Test
    void readsTheExamplesInItsComments() {
        byte[] sketch = HexFormat.of().parseHex("48594c4c01000000" + "0000000000000080" + "71a6844e57");
        assertThat(HyperLogLog.registers(sketch, 0, sketch.length)[12_711]).isEqualTo((byte) 2);
        assertThat(HyperLogLog.count(sketch, 0, sketch.length)).isEqualTo(1);
        assertThat(HyperLogLog.count(sketch, 0, sketch.length - 1)).isEqualTo(-1);
        assertThat(GeoHash.longitude(3479099956230698L)).isCloseTo(13.361389, within(1e-6));
        assertThat(GeoHash.latitude(3479099956230698L)).isCloseTo(38.115556, within(1e-6));
    }

    @Test
    @Tag("server")
    void countsAHyperLogLogOfAnySizeAsAServerDoes() {
        try (RedisServer server = RedisServer.start("redis-7.0")) {
            for (int count = 0; count < 300_000; count = count * 2 + 1) {
                server.call("EVAL", "for i = 0, ARGV[1] do redis.call('PFADD', 'k', i) end", 0, count);
                byte[] sketch = (byte[]) server.call("GET", "k");
                assertThat(HyperLogLog.count(sketch, 0, sketch.length)).isEqualTo(server.call("PFCOUNT", "k"));
            }
        }
    }

    @Test
    @Tag("server")
    void searchesNearThePolesAndTheDateLineAsAServerDoes() throws IOException {
        try (RedisServer server = LoggingServers.start("redis-7.0")) {
            IntStream.range(0, 600)
                    .forEach(i -> server.call("GEOADD", "k", i * 37 % 360 - 179.5, i * 13 % 168 - 83.7, i));
            for (String centre : List.of("179.9 0", "-179.9 60", "10 84", "-100 -80", "0 0")) {
                for (int radius : List.of(900, 3000, 25_000)) {
                    String search = "%s k FROMLONLAT %s BYRADIUS %d km"
                            .formatted(centre.replace(' ', '/') + radius, centre, radius);
                    server.call("GEOSEARCHSTORE", (Object[]) search.split(" ", -1));
                }
            }
            assertReplays(server);
        }
    }

    @Test
    @Tag("server")
    void namesAMessageAndTrimsByAcknowledgementAsRedisDoes() throws IOException {
        try (RedisServer server = LoggingServers.start("redis-8.8")) {
            String first = server.text("XADD", "s", "IDMPAUTO", "p", "*", "a", "1", "b", "x".repeat(500));
            IntStream.range(0, 9).forEach(i -> server.call("XADD", "s", "*", "n", i));
            server.call("XGROUP", "CREATE", "s", "g", "$", "ENTRIESREAD", 99);
            server.call("XCLAIM", "s", "g", "c", 0, first, "FORCE");
            server.call("XTRIM", "s", "MAXLEN", 4, "ACKED");
            try (RedisServer other = RedisServer.load("redis-8.8", assertReplays(server))) {
                assertThat(other.text("XADD", "s", "IDMPAUTO", "p", "*", "b", "x".repeat(500), "a", "1"))
                        .isEqualTo(first);
            }
        }
    }

    private Path assertReplays(RedisServer server) throws IOException {
        String result = Replayed.of(LoggingServers.logOf(server), ReplayOptions.defaults())
                .snapshot();
        Path file = Logs.write(folder.resolve("result.rdb"), result);
        try (RedisServer other = RedisServer.load(server.name(), file)) {
            other.assertHolds(server.contents());
        }
        return file;
    }
}
