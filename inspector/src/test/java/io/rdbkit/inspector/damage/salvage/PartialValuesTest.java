package io.rdbkit.inspector.damage.salvage;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.inspector.SalvageOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("server")
class PartialValuesTest {
    private static final int ELEMENT_COUNT = 3000;
    private static final String CUT = "cut";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"RPUSH", "SADD", "ZADD", "HSET", "XADD"})
    void keepsTheElementsBeforeTheDamageOnlyWhenAsked(String command) throws IOException {
        byte[] sound;
        Map<String, Object> whole;
        try (RedisServer server = RedisServer.start("redis-7.0")) {
            for (int i = 1; i <= ELEMENT_COUNT; i++) {
                String element = "element-" + Integer.toHexString(i * 0x9E3779B1);
                switch (command) {
                    case "RPUSH", "SADD" -> server.call(command, "big", element);
                    case "XADD" -> server.call(command, "big", i + "-0", "field", element);
                    default -> server.call(command, "big", i, element);
                }
            }
            server.call("PEXPIREAT", "big", 4_102_444_800_000L);
            whole = server.contents().key(0, "big").orElseThrow();
            sound = Files.readAllBytes(server.save(folder.resolve("sound.rdb")));
        }
        for (String damage : List.of(CUT, "zeros", "noise")) {
            byte[] damaged = damage(sound, damage);
            try (Salvaged strict = Salvaged.of(damaged);
                    Salvaged lenient =
                            Salvaged.of(damaged, SalvageOptions.defaults().withPartialValuesKept(true));
                    RedisServer server = lenient.loadIn("redis-7.0", folder)) {
                assertThat(strict.keys()).as(damage).isEmpty();
                assertThat(strict.names(Kind.LOST_KEY)).as(damage).containsExactly("big");
                assertThat(lenient.names(Kind.PARTIAL_KEY)).as(damage).containsExactly("big");
                assertThat(lenient.names(Kind.LOST_KEY)).isEmpty();
                Map<String, Object> part = server.contents().key(0, "big").orElseThrow();
                assertThat(part.get("expires_at")).isEqualTo(whole.get("expires_at"));
                assertThat(elements(part)).as(damage).hasSizeBetween(ELEMENT_COUNT / 3, ELEMENT_COUNT * 2 / 3);
                assertThat(elements(whole).containsAll(elements(part)))
                        .as(damage)
                        .isTrue();
            }
        }
    }

    private static byte[] damage(byte[] sound, String damage) {
        int at = sound.length * 3 / 5;
        if (damage.equals(CUT)) {
            return Arrays.copyOf(sound, at);
        }
        byte[] hole = new byte[512];
        if (damage.equals("noise")) {
            new Random(1).nextBytes(hole);
        }
        byte[] damaged = sound.clone();
        System.arraycopy(hole, 0, damaged, at, hole.length);
        return damaged;
    }

    private static Set<Object> elements(Map<String, Object> key) {
        Object value = requireNonNull(key.get("value"));
        return new HashSet<>(
                (List<?>) (value instanceof Map<?, ?> stream ? requireNonNull(stream.get("entries")) : value));
    }
}
