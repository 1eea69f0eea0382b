package io.rdbkit.converter;

import static io.rdbkit.converter.Snapshots.DEFAULTS;
import static io.rdbkit.converter.Snapshots.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ElementCursor;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TransformTest {
    @TempDir
    Path folder;

    @Test
    @Tag("server")
    void renamesMovesDropsRetimesAndRewrites() throws IOException {
        RdbBuilder input = with(RdbBuilder.redis(9), "drop", "1", "move", "2", "stay", "3", "split", "a,b")
                .expiresAtMillis(1)
                .key(4, "user")
                .len(2)
                .str("name", "Ann", "password", "x");
        KeyTransform transform = key -> {
            switch (key.key().toString()) {
                case "drop" -> key.drop();
                case "move" -> {
                    key.rename(Bytes.of("moved"));
                    key.moveTo(3);
                    key.expireAt(4102444800000L);
                }
                case "split" ->
                    key.replaceValue()
                            .writeList(Stream.of(key.readString().utf8().split(","))
                                    .map(Bytes::of)
                                    .toList());
                case "user" -> {
                    ElementWriter hash = key.replaceValue().elements(ValueType.HASH);
                    for (ElementCursor field = key.elements(); field.next(); ) {
                        if (!field.member().toString().equals("password")) {
                            hash.copy(field);
                        }
                    }
                    key.expireAt(KeyHeader.NO_EXPIRY);
                }
                default -> {}
            }
        };
        Converted converted = Converted.of(input.end(), Converted.to("6.2").withTransform(transform));
        assertThat(converted.remarkIds()).containsExactly("dropped-keys");
        try (RedisServer server = converted.loadIn("redis-6.2", folder)) {
            assertThat(server.jedis().keys("*")).containsOnly("stay", "split", "user");
            assertThat(server.jedis().lrange("split", 0, -1)).containsExactly("a", "b");
            assertThat(server.jedis().hgetAll("user")).isEqualTo(Map.of("name", "Ann"));
            server.jedis().select(3);
            assertThat(server.jedis().ttl("moved")).isPositive();
        }
    }

    @Test
    void aValueThatIsOnlyReadIsStillCopiedAsStored() throws IOException {
        KeyTransform reading = key -> {
            for (int time = 0; time < 2; time++) {
                switch (key.type()) {
                    case STRING -> key.openString().read();
                    case LIST, SET -> key.readMembers();
                    case SORTED_SET -> key.readSortedSet();
                    case HASH -> key.elements().next();
                    case STREAM -> key.stream().nextEntry();
                    default -> {}
                }
            }
        };
        ConvertOptions options = DEFAULTS.withAllowedLosses(List.of(LossKind.values()));
        for (Dump dump : Dumps.committed()) {
            if (!dump.mustBeRefused()) {
                assertThat(Converted.of(dump.bytes(), options.withTransform(reading))
                                .file())
                        .as(dump.name())
                        .isEqualTo(Converted.of(dump.bytes(), options.withFilter(key -> true))
                                .file());
            }
        }
    }

    @Test
    void aValueTooLargeForMemoryCanBeReadAndReplaced() throws IOException {
        byte[] input = with(
                        RdbBuilder.redis(9), "read", "r".repeat(9 << 20), "doubled", "d".repeat(9 << 20), "last", "l")
                .end();
        Converted converted = Converted.of(input, DEFAULTS.withTransform(key -> {
            if (key.openString().read() == 'd') {
                OutputStream out = key.replaceValue().openString();
                key.openString().transferTo(out);
                key.openString().transferTo(out);
            }
        }));
        try (RdbReader out = RdbReader.open(Converted.source(converted.bytes()))) {
            for (int length : new int[] {9 << 20, 18 << 20, 1}) {
                assertThat(out.nextKey()).isTrue();
                assertThat(out.readString().length()).isEqualTo(length);
            }
        }
    }

    @Test
    void whatAServerWouldRefuseStopsTheRun() {
        byte[] input = with(RdbBuilder.redis(9), "a", "1", "b", "2").end();
        assertThatThrownBy(() -> Converted.of(input, DEFAULTS.withTransform(key -> key.rename(Bytes.of("same")))))
                .isInstanceOf(DataLossException.class);
        KeyTransform repeating = key -> key.replaceValue().writeSet(List.of(Bytes.of("m"), Bytes.of("m")));
        assertThatThrownBy(() -> Converted.of(input, DEFAULTS.withTransform(repeating)))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("each member once");
    }

    @Test
    void aNewValueIsMaskedLikeAnyOther() throws IOException {
        ConvertOptions options = DEFAULTS.withMasking(Masking.randomlyKeyed().withKeys(List.of(Bytes.of("a"))))
                .withTransform(key -> {
                    key.rename(Bytes.of("z"));
                    key.replaceValue().writeString(Bytes.of("Private"));
                });
        Path out = Files.write(
                folder.resolve("out.rdb"),
                Converted.of(with(RdbBuilder.redis(9), "a", "1").end(), options).bytes());
        assertThat(Snapshots.records(out))
                .singleElement()
                .asString()
                .matches("0/z=[A-Z][a-z]{6}")
                .doesNotContain("Private");
    }

    @Test
    void aValueThatIsGivenUpLeavesNoTrace() throws IOException {
        RdbBuilder input = with(RdbBuilder.redis(9), "dropped", "1", "kept", "2", "failed", "3", "again", "4");
        KeyTransform transform = key -> {
            ElementWriter set = key.replaceValue().elements(ValueType.SET);
            set.add(Bytes.of("m"));
            key.openString().read();
            switch (key.key().toString()) {
                case "dropped" -> key.drop();
                case "failed" -> {
                    assertThatThrownBy(() -> set.put(Bytes.of("f"), Bytes.of("v")))
                            .isInstanceOf(RuntimeException.class);
                    key.drop();
                }
                case "again" -> key.replaceValue().writeSet(List.of(Bytes.of("m")));
                default -> {}
            }
        };
        Path out = folder.resolve("out.rdb");
        Converter.convert(
                Snapshots.source(input),
                Destination.of(out),
                ConvertOptions.defaults().withTransform(transform));
        try (RdbReader reader = RdbReader.open(out)) {
            for (String name : List.of("kept", "again")) {
                assertThat(reader.nextKey()).isTrue();
                assertThat(reader.key()).hasToString(name);
                assertThat(reader.readMembers()).containsExactly(Bytes.of("m"));
            }
            assertThat(reader.nextKey()).isFalse();
        }
    }
}
