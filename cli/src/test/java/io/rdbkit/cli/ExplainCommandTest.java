package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import io.rdbkit.cli.view.HexDump;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainCommandTest {
    private static final byte[] FILE = RdbBuilder.redis(9)
            .selectDb(2)
            .key(0, "a\u00ff")
            .str("v".repeat(40) + "end")
            .end();

    @Test
    void anAbsentKeyExitsWithOne() {
        Run.withInput(FILE, "explain", "-", "--key", "a\\xff", "--db", 2).exits(0);
        Run absent = Run.withInput(FILE, "explain", "-", "--key", "a\\xff", "--db", 0)
                .exits(1);
        assertThat(absent.out()).isEmpty();
        assertThat(absent.err()).contains("no key \"a\\xff\" in database 0");
        Run.withInput(FILE, "explain", "-", "--key", "b", "--json").exits(1);
    }

    @Test
    void offsetsCountTheBytesInsideACompressedFile(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("dump.rdb.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(FILE);
        }
        String marked = Run.of("explain", file, "--offset", "0x38").exits(0).out();
        assertThat(marked).contains("56  65 6e 64\n            ^^ offset 56 (0x38)");
        assertThat(Run.withInput(Files.readAllBytes(file), "explain", "-", "--offset", 56)
                        .out())
                .isEqualTo(marked);
    }

    @Test
    void longStringsAreAbbreviatedUnlessAsked() {
        assertThat(Run.withInput(FILE, "explain", "-").out())
                .contains("and 11 more bytes")
                .doesNotContain("vend");
        assertThat(Run.withInput(FILE, "explain", "-", "--full").out()).contains("vend");
    }

    @Test
    void colourAddsNothingButColour() {
        String plain = Run.withInput(FILE, "explain", "-", "--offset", 20).out();
        String coloured =
                Run.withInput(FILE, "explain", "-", "--offset", 20, "--color").out();
        assertThat(plain).doesNotContain("\033");
        assertThat(coloured).contains("\033[1;7m76\033[0m");
        assertThat(coloured.replaceAll("\033\\[[\\d;]+m", "")).isEqualTo(plain);
    }

    @Test
    void theEnvironmentCanTurnColourOff() {
        assertThat(HexDump.allowsColour(Map.of("NO_COLOR", ""))).isTrue();
        assertThat(HexDump.allowsColour(Map.of("NO_COLOR", "1"))).isFalse();
        assertThat(HexDump.allowsColour(Map.of("TERM", "dumb"))).isFalse();
    }

    @Test
    void afterDamageJsonIsStillOneObject() throws IOException {
        String json = Run.withInput(Arrays.copyOf(FILE, 20), "explain", "-", "--json")
                .exits(3)
                .out();
        assertThat(json).contains("\"name\": \"key\"", "\"role\": \"damaged\"", "\"kind\": \"truncated\"");
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            parser.nextToken();
            assertThat(parser.skipChildren().nextToken()).isNull();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                explain                          | name one input
                explain - --hex 00               | name one input
                explain - --db 1                 | Add --key
                explain - --key a --offset 1     | only one of them
                explain - --offset 68            | the input has 68 bytes
                explain - --offset 1f            | a hexadecimal one such as
                explain - --offset 00000020      | no zeros before it
                explain --key a --hex 070000000000ff | has no keys
                """)
    void wrongUsageSaysWhatToDo(String command, String message) {
        assertThat(Run.withInput(FILE, (Object[]) command.split(" ")).exits(2).err())
                .contains(message);
    }
}
