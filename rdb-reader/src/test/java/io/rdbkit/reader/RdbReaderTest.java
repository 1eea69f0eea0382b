package io.rdbkit.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rdbkit.encodings.Lzf;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RdbReaderTest {
    private static RdbException refusal(byte[] file) {
        return catchThrowableOfType(RdbException.class, () -> ReadContents.of(file));
    }

    private static Ending ending(byte[] file) throws IOException {
        try (RdbReader reader = ReadContents.open(file)) {
            while (reader.next()) {
                assertThat(reader.offset()).isPositive();
            }
            return reader.ending();
        }
    }

    @Test
    void tellsADisabledChecksumFromAWrongOne() throws IOException {
        assertThat(ending(RdbBuilder.redis(9).end()).checksum()).isEqualTo(Ending.Checksum.VALID);
        assertThat(ending(RdbBuilder.redis(9).endWithZeroChecksum()).checksum()).isEqualTo(Ending.Checksum.DISABLED);
        assertThat(ending(RdbBuilder.redis(4).end()).checksum()).isEqualTo(Ending.Checksum.ABSENT);
        assertThat(refusal(RdbBuilder.redis(9).endWithWrongChecksum()).kind())
                .isEqualTo(RdbException.Kind.WRONG_CHECKSUM);
    }

    @Test
    void anUnknownTypeIsAnErrorWithItsOffset() {
        RdbException error =
                refusal(RdbBuilder.redis(9).key(0, "k").str("v").key(8, "x").end());
        assertThat(error).hasMessage("test.rdb, offset 14: expected a known value type or opcode, found byte 8 (0x08)");
    }

    @Test
    void damageInsideAValueHasAFullAddress() {
        byte[] ziplist = RdbBuilder.ziplist("a", "b");
        ziplist[13] = 9;
        RdbException error = refusal(
                RdbBuilder.redis(9).selectDb(3).key(13, "k\033").lzfStr(ziplist).end());
        assertThat(error)
                .hasMessage(
                        "test.rdb, offset 15, database 3, key \"k\\x1b\", byte 13 of the expanded value: expected the previous entry's size, 3, found 9");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "redis-8.8/stream-extras",
                "redis-8.8/arrays",
                "redis-8.8/vector-set",
                "redis-7.4/field-ttl",
                "keydb/member-expiry"
            })
    void aFileCutAnywhereIsCalledTruncated(String name) {
        byte[] file = Dumps.named(name).bytes();
        for (int length = 0; length < file.length; length++) {
            assertThat(refusal(Arrays.copyOf(file, length)).kind())
                    .as("cut at %d", length)
                    .isEqualTo(RdbException.Kind.TRUNCATED);
        }
    }

    @Test
    void namesWhatItCannotRead() {
        Map<String, byte[]> files = Map.of(
                "REDIS0016", RdbBuilder.redis(16).end(),
                "VALKEY082", RdbBuilder.valkey(82).end(),
                "\"hello, wo\"", Latin1.bytes("hello, world\n"),
                "commands with no snapshot", Latin1.bytes("*2\r\n$6\r\nSELECT\r\n$1\r\n0\r\n"),
                "release candidate", RdbBuilder.redis(8).key(6, "k").end(),
                "own .dfs",
                        RdbBuilder.redis(9)
                                .aux("df-ver", "1")
                                .aux("shard-count", "4")
                                .end(),
                ".dfs format", RdbBuilder.redis(9).aux("df-ver", "1").u8(201).end());
        files.forEach((found, file) -> assertThat(refusal(file))
                .hasMessageContaining(found)
                .extracting(RdbException::kind)
                .isEqualTo(RdbException.Kind.UNSUPPORTED));
    }

    @Test
    void aValueMayBeLeftAtAnyPoint() throws IOException {
        for (String name : List.of("redis-7.4/basic", "redis-8.8/streams", "keydb/member-expiry")) {
            Dump dump = Dumps.named(name);
            int keys = 0;
            try (RdbReader reader = RdbReader.open(dump.path())) {
                for (; reader.nextKey(); keys++) {
                    switch (reader.type()) {
                        case STRING -> assertThat(reader.openString().read()).isLessThan(256);
                        case STREAM -> reader.stream().nextEntry();
                        default -> reader.elements().next();
                    }
                }
                assertThat(reader.ending().checksum()).isEqualTo(Ending.Checksum.VALID);
            }
            assertThat(ReadContents.of(dump.bytes()).records()).hasSize(keys);
        }
    }

    @Test
    void longStringsAndElementsAreExpandedAsTheyAreRead() throws IOException {
        Random random = new Random(3);
        byte[] text = new byte[3_000_000];
        for (int i = 0; i < text.length; i++) {
            text[i] = i > 8000 && random.nextInt(50) > 0 ? text[i - 8000] : (byte) random.nextInt();
        }
        byte[] compressed = new byte[Lzf.maxCompressedLength(text.length)];
        int length = new Lzf().compress(text, 0, text.length, compressed, 0);
        byte[] stored = new RdbBuilder()
                .u8(0xC3)
                .len(length)
                .len(text.length)
                .raw(Arrays.copyOf(compressed, length))
                .bytes();
        try (RdbReader reader = ReadContents.open(RdbBuilder.redis(9)
                .key(0, "s")
                .raw(stored)
                .key(4, "h")
                .len(1)
                .raw(stored)
                .str(text)
                .end())) {
            reader.nextKey();
            assertThat(reader.readString().equals(Bytes.of(text))).isTrue();
            reader.nextKey();
            ElementCursor hash = reader.elements();
            hash.next();
            assertThat(hash.member().isInMemory()).isFalse();
            assertThat(hash.member().toBytes().equals(Bytes.of(text))
                            && hash.value().toBytes().equals(Bytes.of(text)))
                    .isTrue();
            assertThat(reader.next()).isFalse();
        }
    }

    @Test
    void theHeaderComesBeforeTheValue() throws IOException {
        try (RdbReader reader = ReadContents.open(RdbBuilder.redis(9)
                .selectDb(2)
                .expiresAtMillis(5)
                .u8(248)
                .len(60)
                .u8(249, 7)
                .key(11, "k")
                .str(RdbBuilder.intset(2, -1, 9))
                .end())) {
            reader.nextKey();
            assertThat(List.<Object>of(
                            reader.offset(),
                            reader.database(),
                            reader.expiresAtMillis(),
                            reader.idleSeconds(),
                            reader.frequency(),
                            reader.encoding()))
                    .containsExactly(11L, 2, 5L, 60L, 7, "intset");
            assertThatThrownBy(reader::stream)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("set");
            assertThat(reader.readMembers()).containsExactly(Bytes.of("-1"), Bytes.of("9"));
            assertThatThrownBy(reader::readMembers).isInstanceOf(IllegalStateException.class);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "c3bc,ü",
        "fc,\\xfc",
        "5c784643,\\\\xFC",
        "1b5b306d,\\x1b[0m",
        "c29b,\\xc2\\x9b",
        "e280ae,\\xe2\\x80\\xae",
        "c3,\\xc3",
        "eda080,\\xed\\xa0\\x80",
        "f09f9880,😀"
    })
    void bytesAreShownExactlyAndInertly(String hex, String shown) {
        assertThat(Bytes.of(HexFormat.of().parseHex(hex))).hasToString(shown);
    }

    @Test
    void wholeHashesAndSortedSetsComeInTheFilesOrderFromEveryEncoding() throws IOException {
        byte[] file = RdbBuilder.redis(10)
                .key(4, "rows")
                .len(2)
                .str("b")
                .intStr(1)
                .str("a", "x")
                .key(16, "packed")
                .str(RdbBuilder.listpack("b", 1, "a", "x"))
                .key(5, "binary")
                .len(2)
                .str("b")
                .f64(1.5)
                .str("7")
                .f64(Double.NEGATIVE_INFINITY)
                .key(3, "text")
                .len(2)
                .str("b", "1.5", "7")
                .u8(255)
                .key(12, "ziplist")
                .str(RdbBuilder.ziplist("b", "1.5", 7, "-inf"))
                .end();

        List<String> values = new ArrayList<>();
        try (RdbReader reader = ReadContents.open(file)) {
            while (reader.nextKey()) {
                values.add((reader.type() == ValueType.HASH ? reader.readHash() : reader.readSortedSet()).toString());
            }
        }

        String scores = "{b=1.5, 7=-Infinity}";
        assertThat(values).containsExactly("{b=1, a=x}", "{b=1, a=x}", scores, scores, scores);
    }

    @Test
    void walksTheFieldsOfAModulesValue() throws IOException {
        long module = ModuleType.of("some-type", 1).id();
        byte[] file = RdbBuilder.redis(9)
                .key(7, "whole")
                .len(module)
                .u8(2)
                .len(-7)
                .u8(3)
                .le(Float.floatToIntBits(1.5f), 4)
                .u8(4)
                .f64(0.1)
                .u8(5)
                .lzfStr("text")
                .u8(0)
                .key(7, "half")
                .len(module)
                .u8(5)
                .intStr(12)
                .u8(2, 1, 0)
                .key(0, "after")
                .str("v")
                .end();
        try (RdbReader reader = RdbReader.open(Source.of(new ByteArrayInputStream(file), "dump"))) {
            reader.nextKey();
            List<Object> fields = new ArrayList<>();
            for (ModuleCursor field = reader.moduleFields(); field.next(); ) {
                fields.add(
                        switch (field.kind()) {
                            case INTEGER -> (Object) field.integer();
                            case FLOAT, DOUBLE -> (Object) field.floatingPoint();
                            case STRING -> field.string().toBytes().utf8();
                        });
            }
            assertThat(fields).containsExactly(-7L, 1.5, 0.1, "text");

            reader.nextKey();
            ModuleCursor half = reader.moduleFields();
            half.next();
            assertThat(half.string().toBytes()).hasToString("12");
            assertThatThrownBy(half::integer).isInstanceOf(IllegalStateException.class);
            reader.nextKey();
            assertThatThrownBy(reader::moduleFields).hasMessageContaining("string cannot be read as a module's value");
            assertThat(reader.readString()).hasToString("v");
        }
    }
}
