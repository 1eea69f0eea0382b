package io.rdbkit.inspector.damage.explain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.inspector.Explanation;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("server")
class ServerPayloadTest {
    static List<String> servers() {
        return Servers.all();
    }

    @ParameterizedTest
    @MethodSource("servers")
    void explainsWhatDumpReturnsForEachKey(String name) throws IOException {
        try (RedisServer server =
                RedisServer.load(name, Dumps.named("redis-2.6/basic").path())) {
            Set<byte[]> keys = server.jedis().keys("*".getBytes(UTF_8));
            assertThat(keys).isNotEmpty();
            for (byte[] key : keys) {
                byte[] payload = server.jedis().dump(key);
                Explained explained = Explained.of(payload);
                assertThat(explained.format()).isEqualTo(Explanation.Format.DUMP);
                assertThat(explained.checkTiling(payload, 0)).isEqualTo(payload.length);
                assertThat(explained.lines().get(0))
                        .contains(": " + server.jedis().type(key));
                assertThat(explained.last().meaning()).endsWith(": right");
            }
        }
    }
}
