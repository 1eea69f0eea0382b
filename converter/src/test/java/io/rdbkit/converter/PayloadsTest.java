package io.rdbkit.converter;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.ValueType;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PayloadsTest {
    private static final Bytes KEY = Bytes.of("k");
    private static final Map<Bytes, Bytes> HASH =
            Map.of(Bytes.of("name"), Bytes.of("Ada"), Bytes.of("n"), Bytes.of("7"));

    static List<String> servers() {
        return Servers.all();
    }

    private static Map<Bytes, Bytes> readHash(Source snapshot) throws IOException {
        try (RdbReader reader = RdbReader.open(snapshot)) {
            assertThat(reader.nextKey()).isTrue();
            assertThat(reader.key().toBytes()).isEqualTo(KEY);
            Map<Bytes, Bytes> hash = reader.readHash();
            assertThat(reader.nextKey()).isFalse();
            return hash;
        }
    }

    @Tag("server")
    @ParameterizedTest
    @MethodSource("servers")
    void aServerRestoresOursAndWeReadItsOwn(String name) throws IOException {
        Map<Bytes, Bytes> large = new HashMap<>(HASH);
        byte[] noise = new byte[2 << 20];
        new Random(1).nextBytes(noise);
        large.put(Bytes.of("noise"), Bytes.of(noise));
        try (RedisServer server = RedisServer.start(name)) {
            for (Map<Bytes, Bytes> hash : List.of(HASH, large)) {
                server.call("DEL", "k");
                server.call(
                        "RESTORE",
                        "k",
                        0,
                        Payloads.dump(Target.parse(name), value -> value.writeHash(hash))
                                .toByteArray());

                assertThat(server.text("HGET", "k", "name")).isEqualTo("Ada");
                assertThat(readHash(Payloads.asSnapshot(Bytes.of(server.jedis().dump("k")), KEY))
                                .equals(hash))
                        .isTrue();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\n", "\r\n"})
    void aLineEndMayFollow(String lineEnd) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write(Payloads.dump(Target.parse("7.0"), value -> value.writeHash(HASH))
                .toByteArray());
        file.write(lineEnd.getBytes(US_ASCII));

        assertThat(readHash(Payloads.asSnapshot(Source.of(new ByteArrayInputStream(file.toByteArray()), "in"), KEY)))
                .isEqualTo(HASH);
    }

    @Test
    void everyCutAndEveryChangedByteIsRefused() throws IOException {
        byte[] sound = Payloads.dump(Target.parse("7.0"), value -> value.writeHash(HASH))
                .toByteArray();
        for (int at = 0; at < sound.length; at++) {
            byte[] changed = sound.clone();
            changed[at] ^= 1;
            for (Bytes damaged : List.of(Bytes.of(changed), Bytes.of(sound, 0, at))) {
                assertThatThrownBy(() -> readHash(Payloads.asSnapshot(damaged, KEY)))
                        .isInstanceOf(RdbException.class)
                        .hasMessageContaining("a payload from DUMP");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"7.2", "keydb"})
    void whatAPayloadCannotHoldIsALoss(String target) {
        assertThatThrownBy(() -> Payloads.dump(
                        Target.parse(target),
                        value -> value.elements(ValueType.HASH).expiringAt(5).put(KEY, KEY)))
                .isInstanceOf(DataLossException.class)
                .hasMessageContaining("field-expiries");
    }
}
