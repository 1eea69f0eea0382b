package io.rdbkit.inspector;

import static io.rdbkit.inspector.Exports.export;
import static io.rdbkit.inspector.Exports.lines;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JsonlExportTest {
    private static RdbBuilder string(RdbBuilder file, String key, byte[] value) {
        return file.key(0, key).str(value);
    }

    @Test
    void keepsTextBytesAndEscapesApart() throws IOException {
        byte[] file = RdbBuilder.redis(9)
                .key(1, "l")
                .len(5)
                .str("\303\274", "\374", "\\xFC", "\0", "\033[1m\177\302\233\n")
                .end();
        assertThat(lines(file))
                .containsExactly(
                        "{'db':0,'key':'l','type':'list','value':['ü',{'base64':'/A=='},'\\\\xFC',{'base64':'AA=='},'\\u001b[1m\\u007f\\u009b\\n']}");
    }

    @Test
    void quotesTheNumbersThatADoubleWouldChange() throws IOException {
        byte[] file = RdbBuilder.redis(9)
                .expiresAtMillis(Long.MAX_VALUE)
                .key(5, "z")
                .len(4)
                .str("a")
                .f64(Double.NEGATIVE_INFINITY)
                .str("b")
                .f64(-0.0)
                .str("c")
                .f64(673.29)
                .str("d")
                .f64(1e300)
                .expiresAtMillis((1L << 53) - 1)
                .key(0, "n")
                .intStr(7)
                .end();
        assertThat(lines(file))
                .containsExactly(
                        "{'db':0,'key':'z','type':'zset','expires_at_ms':'9223372036854775807','value':[['a','-inf'],['b','-0'],['c',673.29],['d',1.0E300]]}",
                        "{'db':0,'key':'n','type':'string','expires_at_ms':9007199254740991,'value':'7'}");
    }

    @Test
    void givesAFieldThatCannotBeANameAPlaceholderThatNoFieldHas() throws IOException {
        byte[] file = RdbBuilder.redis(9)
                .key(4, "h")
                .len(3)
                .str("rdbkit:field:1", "a", "\374", "b", "f", "c")
                .end();
        assertThat(lines(file))
                .containsExactly(
                        "{'db':0,'key':'h','type':'hash','value':{'rdbkit:field:0':{'field':'rdbkit:field:1','value':'a'},'rdbkit:field:1':{'field':{'base64':'/A=='},'value':'b'},'f':'c'}}");
    }

    @Test
    void anIndependentParserReadsBackEveryString() throws IOException {
        Random random = new Random(1);
        List<byte[]> strings = new ArrayList<>();
        for (int i = 0; i < 5000; i++) {
            strings.add(awkwardBytes(random, i % 500 == 0 ? 30_000 : random.nextInt(20)));
        }
        RdbBuilder file = RdbBuilder.redis(9).key(1, "l").len(strings.size()).str(strings.toArray());
        try (JsonParser parser = new JsonFactory().createParser(Exports.jsonl(file.end()))) {
            while (parser.nextToken() != JsonToken.START_ARRAY) {
                assertThat(parser.currentToken()).isNotNull();
            }
            for (byte[] string : strings) {
                assertThat(parser.nextToken())
                        .isEqualTo(isText(string) ? JsonToken.VALUE_STRING : JsonToken.START_OBJECT);
                assertThat(readBytes(parser)).isEqualTo(string);
            }
        }
    }

    private static byte[] awkwardBytes(Random random, int characters) {
        StringBuilder text = new StringBuilder();
        int[] bounds = {0x7F, 0x7F, 0x7F, 0x30, 0x7FF, 0xD7FF, 0x10FFFF};
        for (int i = 0; i < characters; i++) {
            text.appendCodePoint(1 + random.nextInt(bounds[random.nextInt(bounds.length)]));
        }
        byte[] bytes = text.toString().getBytes(UTF_8);
        if (bytes.length > 0 && random.nextBoolean()) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        return bytes;
    }

    private static boolean isText(byte[] bytes) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString().indexOf(0) < 0;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    private static byte[] readBytes(JsonParser parser) throws IOException {
        if (parser.currentToken() == JsonToken.VALUE_STRING) {
            return parser.getText().getBytes(UTF_8);
        }
        assertThat(parser.nextFieldName()).isEqualTo("base64");
        byte[] bytes = java.util.Base64.getDecoder().decode(parser.nextTextValue());
        parser.nextToken();
        return bytes;
    }

    @Test
    void cutsALongStringIntoPartsBetweenCharacters() throws IOException {
        String first = "a".repeat((1 << 20) - 1);
        RdbBuilder file = string(RdbBuilder.redis(9), "whole", (first + "b").getBytes(UTF_8));
        string(file, "cut", (first + "键z").getBytes(UTF_8));
        assertThat(lines(file.end()).stream().map(line -> line.replace(first, "…")))
                .containsExactly(
                        "{'db':0,'key':'whole','type':'string','value':'…b'}",
                        "{'db':0,'key':'cut','type':'string','value':{'parts':['…','键z']}}");
    }

    @Test
    void leavesOutAnEmptyCollectionAndSaysSo() throws IOException {
        byte[] file = RdbBuilder.redis(9).key(2, "empty").len(0).end();
        ExportReport report = Exporter.export(
                Exports.source(file),
                Destination.of(OutputStream.nullOutputStream(), "out"),
                ExportOptions.of(ExportFormat.JSONL));
        assertThat(report.keysWritten()).isZero();
        assertThat(report.remarks()).extracting(Remark::id).containsExactly("empty-collections");
    }

    @Test
    void mentionsAStreamWhoseStoredLengthIsWrong() throws IOException {
        byte[] file = RdbBuilder.redis(9).key(15, "s").u8(0, 2, 5, 0, 0).end();
        ExportReport report = Exporter.export(
                Exports.source(file),
                Destination.of(OutputStream.nullOutputStream(), "out"),
                ExportOptions.of(ExportFormat.JSONL));
        assertThat(report.remarks()).extracting(Remark::id).containsExactly("wrong-stream-lengths");
    }

    @ParameterizedTest
    @EnumSource(names = {"JSONL", "RESP", "KEYS"})
    void refusesToDropWhatFollowsTheSnapshot(ExportFormat format) throws IOException {
        byte[] appendOnly = Dumps.appendOnlyFile().bytes();
        byte[] trailing = new RdbBuilder()
                .raw(RdbBuilder.redis(9).end())
                .raw("what is this?")
                .bytes();
        ExportOptions options = ExportOptions.of(format);
        assertThatThrownBy(() -> export(appendOnly, options))
                .isInstanceOf(DataLossException.class)
                .hasMessageContaining("later-commands (2 commands)");
        assertThatThrownBy(() -> export(trailing, options))
                .isInstanceOf(DataLossException.class)
                .hasMessageContaining("trailing-bytes (13 bytes)");
        assertThat(export(appendOnly, options.withAllowedLosses(List.of(LossKind.LATER_COMMANDS))))
                .isNotEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"JSONL", "RESP", "KEYS"})
    void writesTheSameOnAnyNumberOfThreads(ExportFormat format) throws IOException {
        RdbBuilder builder = RdbBuilder.redis(9);
        for (int i = 0; i < 30_000; i++) {
            if (i % 7000 == 0) {
                builder.selectDb(i / 7000 % 2);
            }
            string(builder, "key" + i, new byte[i == 15_000 ? 5 << 20 : 40]);
        }
        byte[] file = builder.end();
        ExportOptions options = ExportOptions.of(format);
        assertThat(Bytes.of(export(file, options.withThreads(4)))
                        .equals(Bytes.of(export(file, options.withThreads(1)))))
                .isTrue();
    }

    @Test
    void namesKeysReversiblyAndInertly() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9);
        for (String key : List.of("plain key", "\303\274", "\374", "\\xfc", "a\nb\033[2J", "")) {
            string(file, key, new byte[0]);
        }
        assertThat(new String(export(file.end(), ExportOptions.of(ExportFormat.KEYS)), UTF_8))
                .isEqualTo("plain key\nü\n\\xfc\n\\\\xfc\na\\x0ab\\x1b[2J\n\n");
    }
}
