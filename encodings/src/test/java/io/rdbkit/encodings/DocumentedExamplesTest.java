package io.rdbkit.encodings;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.encodings.Listpack.BackLengthRule;
import io.rdbkit.fixtures.Dumps;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Runs the examples of docs/reference/encodings.md, and holds that page to this code and to what it prints. */
class DocumentedExamplesTest {
    private static void examples(PrintWriter out) {
        Ziplist ziplist = Ziplist.empty();
        ziplist.addLast(PackedValue.of("hello world"));
        ziplist.addLast(PackedValue.of("10086"));
        out.print(ziplist.describe());

        Listpack listpack = ziplist.toListpack(BackLengthRule.WIDE);
        out.println(HexFormat.of().formatHex(listpack.toByteArray()));

        for (PackedList list : List.of(Ziplist.empty(), Listpack.empty())) {
            for (int i = 0; i < 1000; i++) {
                list.addLast(PackedValue.of("x".repeat(250)));
            }
            int before = list.byteCount();
            list.addFirst(PackedValue.of("x".repeat(251)));
            out.println(list + ", up by " + (list.byteCount() - before));
        }

        Listpack scores = Listpack.empty();
        scores.asSortedSet().put(PackedValue.of("ada"), 2.5);
        scores.asSortedSet().put(PackedValue.of("bob"), 1.0);
        scores.find(PackedValue.of("bob")).orElseThrow().replace(PackedValue.of("eve"));
        out.println(scores.values());

        byte[] bytes = HexFormat.of().parseHex("0e0000000200816102f1662704ff");
        ListpackCursor cursor = new ListpackCursor();
        try {
            cursor.reset(bytes, 0, bytes.length);
            while (cursor.next()) {
                out.println(cursor.isInteger() ? "an integer" : "a string of length " + cursor.dataLength());
            }
        } catch (EncodingException damage) {
            out.println(damage.getMessage());
        }
    }

    @Test
    void thePageShowsTheCodeAbove() throws IOException {
        Path source =
                Dumps.projectRoot().resolve("encodings/src/test/java/io/rdbkit/encodings/DocumentedExamplesTest.java");
        assertThat(Files.readString(source)).containsIgnoringWhitespaces("(PrintWriter out) {" + blocks("java") + "}");
    }

    @Test
    void thePageShowsWhatTheCodePrints() throws IOException {
        StringWriter printed = new StringWriter();
        examples(new PrintWriter(printed));
        assertThat(printed.toString()).isEqualToNormalizingNewlines(blocks("text"));
    }

    private static String blocks(String language) throws IOException {
        return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Dumps.projectRoot().resolve("docs/reference/encodings.md")))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
    }
}
