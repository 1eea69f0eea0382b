package io.rdbkit.converter;

import static io.rdbkit.fixtures.RdbBuilder.listpack;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ElementCursor;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Tracer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MaskingTest {
    private static final Masking NOTHING = Masking.keyedWith(Bytes.of("secret"));
    private static final ConvertOptions EVERY_KEY =
            ConvertOptions.defaults().withMasking(NOTHING.withKeys(List.of(Bytes.of("*"))));
    private static final ConvertOptions EMAILS =
            ConvertOptions.defaults().withMasking(NOTHING.withFields(List.of(Bytes.of("e*l"))));

    @TempDir
    Path folder;

    /** The file's bytes, and then every string in it once expanded. */
    private static String expanded(byte[] file) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        all.write(file);
        try (RecordDecoder in = RecordDecoder.open(Converted.source(file))) {
            while (in.next()) {
                in.traceValue(new Tracer() {
                    @Override
                    public void number(String name, Form form, long start, Bytes stored, long value) {}

                    @Override
                    public void string(String name, RdbString string, long dataOffset, long end) throws IOException {
                        string.expand();
                        string.writeTo(all);
                    }
                });
            }
        }
        return all.toString(ISO_8859_1);
    }

    private static byte[] filled(String server, Path folder) throws IOException {
        try (RedisServer source = RedisServer.start(server)) {
            source.call("SET", "string", "Private".repeat(300_000));
            source.call("SET", "counter", 41);
            for (int i = 0; i < 600; i++) {
                for (String size : i < 20 ? List.of("small", "large") : List.of("large")) {
                    source.call("RPUSH", "list:" + size, "Private" + i);
                    source.call("SADD", "set:" + size, "Private" + i, (char) ('a' + i % 26) + "");
                    source.call("SADD", "numbers:" + size, i);
                    source.call("ZADD", "ties:" + size, i % 3, "Private" + i);
                    source.call("HSET", "hash:" + size, "email" + i + "l", "Private" + i, "plan", "gold");
                    source.call("XADD", "stream:" + size, (i + 1) + "-1", "email", "Private" + i, "plan", "gold");
                }
            }
            source.call("XADD", "trimmed", "1-1", "PrivateField", "Private");
            source.call("XADD", "trimmed", "2-1", "plan", "gold");
            source.call("XDEL", "trimmed", "1-1");
            source.call("XGROUP", "CREATE", "stream:small", "group", 0);
            source.call("XREADGROUP", "GROUP", "group", "reader", "COUNT", 3, "STREAMS", "stream:small", ">");
            return Files.readAllBytes(source.save(folder.resolve("source.rdb")));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis-6.2", "redis-7.0"})
    @Tag("server")
    void noExpandedByteHoldsAMaskedValueAndAServerCanWorkWithTheRest(String name) throws IOException {
        byte[] input = filled(name, folder);
        assertThat(expanded(input)).contains("Private599", "PrivateField");

        Converted masked = Converted.of(input, EVERY_KEY.withTarget(Target.parse(name)));
        assertThat(expanded(masked.bytes())).doesNotContain("Private");
        try (RedisServer server = masked.loadIn(name, folder, "sanitize-dump-payload yes")) {
            assertThat(server.jedis().incr("counter")).isBetween(11L, 100L).isNotEqualTo(42);
            assertThat(server.jedis().scard("numbers:large")).isEqualTo(600);
            assertThat(server.jedis().sinter("set:small", "set:large")).hasSize(40);
            assertThat(server.jedis().smembers("set:large"))
                    .containsAll(server.jedis().lrange("list:large", 0, -1));
            assertThat(server.jedis().zrange("ties:small", 7, 13)).hasSize(7).isSorted();
            assertThat(server.jedis().xpending("stream:small", "group").getTotal())
                    .isEqualTo(3);
        }

        Converted fields = Converted.of(
                input,
                EMAILS.withTarget(Target.parse(name))
                        .withFilter(KeyFilter.ofTypes(List.of(ValueType.HASH, ValueType.STREAM))));
        assertThat(expanded(fields.bytes())).doesNotContain("Private");
        assertThat(fields.remarkIds()).contains("masked-keys", "scrubbed-keys");
        try (RedisServer server = fields.loadIn(name, folder)) {
            assertThat(server.jedis().hget("hash:large", "plan")).isEqualTo("gold");
            assertThat(server.jedis().hget("hash:small", "email7l")).matches("[A-Z][a-z]{6}\\d");
            assertThat(server.jedis().xlen("trimmed")).isEqualTo(1);
        }
    }

    @Test
    void noDumpKeepsAValueOrAnElement() throws IOException {
        ConvertOptions options = EVERY_KEY
                .withAllowedLosses(List.of(LossKind.values()))
                .withDroppedModules(List.of(ConvertOptions.ALL_MODULES))
                .withFilter(KeyFilter.ofTypes(List.of(ValueType.CRON)).negate());
        for (Dump dump : Dumps.committed()) {
            if (!dump.mustBeRefused()) {
                Set<Bytes> kept = longValues(dump.bytes());
                kept.retainAll(longValues(Converted.of(dump.bytes(), options).bytes()));
                assertThat(kept).as(dump.name()).isEmpty();
            }
        }
    }

    /** A short value's mask may well be another short value. */
    private static Set<Bytes> longValues(byte[] file) throws IOException {
        Set<Bytes> values = new HashSet<>();
        try (RdbReader in = RdbReader.open(Converted.source(file))) {
            while (in.nextKey()) {
                switch (in.type()) {
                    case STRING -> values.add(in.readString());
                    case LIST, SET, SORTED_SET -> values.addAll(in.readMembers());
                    case HASH, ARRAY -> {
                        for (ElementCursor element = in.elements(); element.next(); ) {
                            values.add(element.value().toBytes());
                        }
                    }
                    default -> {}
                }
            }
        }
        values.removeIf(value -> value.length() < 12);
        return values;
    }

    @Test
    void aHashWithoutTheFieldIsCopiedAsStoredAndTheUnusedPatternIsNamed() throws IOException {
        RdbBuilder hash = new RdbBuilder().key(16, "h").lzfStr(listpack("name", "Ann"));
        Converted converted =
                Converted.of(RdbBuilder.redis(10).raw(hash.bytes()).end(), EMAILS);
        assertThat(converted.bytes()).containsSequence(hash.bytes());
        assertThat(converted.report().remarks())
                .singleElement()
                .matches(remark -> remark.isWarning() && remark.message().contains("e*l"));
    }

    @Test
    void scrubbingRemovesTheSpareBytesOfAZipmap() throws IOException {
        byte[] zipmap = new RdbBuilder()
                .u8(1, 1)
                .raw("f")
                .u8(1, 7)
                .raw("vPrivate")
                .u8(255)
                .bytes();
        Converted scrubbed = Converted.of(
                RdbBuilder.redis(2).key(9, "h").str(zipmap).end(),
                Converted.to("2.6").withScrubbing(true));
        assertThat(expanded(scrubbed.bytes())).doesNotContain("Private");
        assertThat(scrubbed.remarkIds()).contains("scrubbed-keys");
    }

    @Test
    void aModuleValueStopsTheRunOnlyWhereItShouldBeMasked() throws IOException {
        byte[] input = Dumps.named("redis-8.8/vector-set").bytes();
        assertThatThrownBy(() -> Converted.of(input, EVERY_KEY))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("cannot be masked", "--drop-module vectorset");
        assertThat(Converted.of(input, EMAILS).remarkIds()).contains("unmasked-module-data");
        assertThat(Converted.of(input, EVERY_KEY.withDroppedModules(List.of("vectorset")))
                        .remarkIds())
                .contains("dropped-modules")
                .doesNotContain("unmasked-module-data");
    }

    @Test
    void membersWithOneMaskStopTheRun() {
        String member = "a long member that is hashed";
        assertThatThrownBy(() -> Converted.of(
                        RdbBuilder.redis(9)
                                .key(2, "s")
                                .len(2)
                                .str(member, member)
                                .end(),
                        EVERY_KEY))
                .hasMessageContaining("two members of \"s\" have the same mask");
    }

    @Test
    void keptCommandsWouldGiveTheValuesAway() {
        assertThatThrownBy(() -> Converted.of(Dumps.appendOnlyFile().bytes(), EMAILS.withCommandsKept(true)))
                .isInstanceOf(UsageException.class);
    }
}
