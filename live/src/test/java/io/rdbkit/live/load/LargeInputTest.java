package io.rdbkit.live.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.live.LoadOptions;
import io.rdbkit.live.OnExisting;
import io.rdbkit.live.wire.Dialer;
import io.rdbkit.live.wire.ServerUrl;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Inputs with a right checksum, which count as large here, so that they are verified beside the load. */
@Tag("server")
class LargeInputTest {
    private static final int KEY_COUNT = 3000;

    private static RdbBuilder keys() {
        RdbBuilder file = RdbBuilder.redis(10);
        for (int i = 0; i < KEY_COUNT; i++) {
            file.key(2, "s" + i).len(2).str("a", "b");
        }
        return file;
    }

    private static void load(RdbBuilder file, RedisServer server) throws IOException {
        byte[] bytes = file.end();
        LoadOptions options = LoadOptions.defaults().withOnExisting(OnExisting.REPLACE);
        try (Load load = new Load(new Dialer(new ServerUrl(server.url()), null), options, 0)) {
            load.prepare(Source.of(() -> new ByteArrayInputStream(bytes), "test.rdb"), false);
            load.write();
        }
    }

    @Test
    void aRepeatedNameIsFoundBeforeTheFirstWrite() throws IOException {
        String library = "#!lua name=lib\nredis.register_function('f', function() return 1 end)";
        try (RedisServer server = RedisServer.start("redis-7.0")) {
            for (RdbBuilder file : List.of(
                    keys().key(0, "s7").str("again"),
                    keys().key(0, "7").str("text").u8(0).intStr(7).str("number"),
                    keys().u8(245).str(library).u8(245).str(library + " "))) {
                assertThatThrownBy(() -> load(file, server))
                        .isInstanceOf(RdbException.class)
                        .hasMessageContainingAll("test.rdb", "repeat");
            }
            assertThat(server.text("INFO", "persistence")).contains("rdb_changes_since_last_save:0");
            load(keys().selectDb(1).key(0, "s7").str("elsewhere"), server);
            assertThat(server.jedis().dbSize()).isEqualTo(KEY_COUNT);
        }
    }

    @Test
    void aDamagedValueIsNeverSent() {
        try (RedisServer server = RedisServer.start("redis-7.0", "sanitize-dump-payload no")) {
            server.call("SET", "bad", "live");
            for (RdbBuilder file : List.of(
                    keys().key(16, "bad").str(RdbBuilder.listpack("f", "1", "f", "2")),
                    keys().key(11, "bad").str(RdbBuilder.intset(2, 5, 3)),
                    keys().key(2, "bad").len(2).str("m", "m"))) {
                assertThatThrownBy(() -> load(file, server))
                        .isInstanceOfAny(RdbException.class, Stop.class)
                        .hasMessageContainingAll("test.rdb", "\"bad\"");
                assertThat(server.jedis().get("bad")).isEqualTo("live");
            }
        }
    }
}
