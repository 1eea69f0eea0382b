package io.rdbkit.converter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class KeyListTest {
    private static final List<String> KEYS =
            List.of("a", "a ", "\"a\"", "b,c", "back\\slash", "line\nbreak", "\u00ff", "");

    private static KeyList read(byte[] text) throws IOException {
        return KeyList.read(Source.of(new ByteArrayInputStream(text), "list"));
    }

    private static List<String> picked(KeyFilter list, List<String> keys) throws IOException {
        RdbBuilder file = RdbBuilder.redis(9);
        keys.forEach(key -> file.key(0, key).str("v"));
        List<String> picked = new ArrayList<>();
        try (RdbReader reader = RdbReader.open(Snapshots.source(file))) {
            while (reader.nextKey()) {
                if (list.accepts(reader)) {
                    picked.add(new String(reader.key().toBytes().toByteArray(), ISO_8859_1));
                }
            }
        }
        return picked;
    }

    private static List<String> picked(String text) throws IOException {
        return picked(read(text.getBytes(UTF_8)), KEYS);
    }

    @Test
    void anExportedListPicksExactlyItsKeys() throws IOException {
        assertThat(picked("a \n\"a\"\nback\\\\slash\nline\\x0abreak\n\\xff\n\n"))
                .containsExactly("a ", "\"a\"", "back\\slash", "line\nbreak", "\u00ff", "");
    }

    @Test
    void aListAsPeopleSaveItIsRead() throws IOException {
        List<String> both = List.of("a", "b,c");
        assertThat(picked("a\r\n\"b,c\"\r\n")).isEqualTo(both);
        assertThat(picked("\uFEFFa\n  b,c\t\n")).isEqualTo(both);
        assertThat(picked("a\r\n\r\nb,c\r\n \r\n")).isEqualTo(both);
        assertThat(picked("a\rb,c")).isEqualTo(both);
        assertThat(picked(read("\uFEFFa\r\nb,c\r\n".getBytes(UTF_16LE)), KEYS)).isEqualTo(both);
        assertThat(picked("back\\slash\n")).containsExactly("back\\slash");
        assertThat(picked(" 9) \"back\\\\slash\"\n10) \"line\\nbreak\"\n11) \"\\xff\"\n12) \"\\\"a\\\"\"\n"))
                .containsExactly("\"a\"", "back\\slash", "line\nbreak", "\u00ff");
        assertThat(picked("")).isEmpty();

        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(compressed)) {
            out.write("a\nb,c\n".getBytes(UTF_8));
        }
        assertThat(picked(read(compressed.toByteArray()), KEYS)).isEqualTo(both);
    }

    @Test
    void aFileThatIsNoTextIsRefused() {
        assertThatThrownBy(() -> read("a\nb\n".getBytes(UTF_16LE))).hasMessageContainingAll("line 1", "UTF-8");
        assertThatThrownBy(() -> read(Dumps.named("redis-6.2/basic").bytes())).isInstanceOf(UsageException.class);
    }

    @Test
    void aLongListOnDiskKnowsWhichNamesNoKeyHad() throws IOException {
        String text =
                IntStream.range(0, 200_000).mapToObj(i -> "k" + 2 * i + "\n").collect(Collectors.joining());
        try (KeyList list = read((text + "k0\n\n").getBytes(UTF_8))) {
            List<String> picked = picked(
                    list, IntStream.range(0, 399_996).mapToObj(i -> "k" + i).toList());
            assertThat(picked.size()).isEqualTo(199_998);
            assertThat(picked).allMatch(name -> name.charAt(name.length() - 1) % 2 == 0);
            assertThat(list.unmatchedLines()).containsExactly(199_999, 200_000);
        }
    }
}
