package io.rdbkit.live.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.RedisCluster;
import io.rdbkit.fixtures.RedisServer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("server")
class TemporaryNamesTest {
    @Test
    void aServerPutsTheNameInItsKeysSlot() {
        List<String> keys = new ArrayList<>(List.of("", "{", "}", "{}", "{}{a}", "a{b", "{a}", "}{", "{{a}}"));
        Random random = new Random(1);
        while (keys.size() < 500) {
            keys.add(random.ints(random.nextInt(12), 0, 6)
                    .mapToObj(i -> "{}ab\0\u00ff".substring(i, i + 1))
                    .reduce("", String::concat));
        }
        try (RedisServer server =
                RedisServer.start("redis-7.0", "cluster-enabled yes", "port " + RedisCluster.freePort())) {
            for (String key : keys) {
                byte[] name = TemporaryNames.of(key.getBytes(ISO_8859_1));
                assertThat(new String(name, ISO_8859_1)).startsWith(key + ":rdbkit-loading:");
                assertThat(server.call("CLUSTER", "KEYSLOT", name))
                        .as(key)
                        .isEqualTo(server.call("CLUSTER", "KEYSLOT", key));
            }
        }
    }
}
