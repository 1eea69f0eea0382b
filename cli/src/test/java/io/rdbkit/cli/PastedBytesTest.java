package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PastedBytesTest {
    private static final byte[] LISTPACK = HexFormat.of().parseHex("0a0000000100812002ff");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0a0000000100812002ff",
                "0A 00 00 00\t01 00\u00a081 20 02 FF\r\n",
                "0a0000000\n100812002ff\n",
                "0x0a0000000100812002ff",
                "{0xa, 0x0, 0x00, 0X00, 0x01, 0x00,\n 0x81, 0x20, 0x02, 0xff,};",
                "0A-00-00-00-01-00-81-20-02-FF",
                "0a:00:00:00:01:00:81:20:02:ff",
                "\"0a0000000100812002ff\"",
                "\"\\n\\x00\\x00\\x00\\x01\\x00\\x81 \\x02\\xff\"\n",
                "1) \"\\n\\x00\\x00\\x00\\x01\n\\x00\\x81 \\x02\\xff\"",
                "\\n\\x00\\x00\\x00\\x01\\x00\\x81 \\x02\\xff",
                "b'\\n\\x00\\x00\\x00\\x01\\x00\\x81 \\x02\\xff'",
                "\\x0a \\x00 \\x00 \\x00 \\x01 \\x00 \\x81 \\x20 \\x02 \\xff",
                "00000000: 0a00 0000 0100  ......\n00000006: 8120 02ff       . \\.\n",
                "00000000  0a 00 00 00 01 00 81 20  02 ff                    |....... ..|\n0000000a\n"
            })
    void readsWhatPeoplePaste(String text) {
        assertThat(PastedBytes.parse(text)).isEqualTo(LISTPACK);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsTextAfterAByteOrderMark(String charset) throws IOException {
        byte[] saved = "\ufeff0a0000000100812002ff\r\n".getBytes(charset);
        assertThat(PastedBytes.parse(PastedBytes.read(new ByteArrayInputStream(saved))))
                .isEqualTo(LISTPACK);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                0a0            | odd number of digits
                [10, 0, 0]     | odd number of digits
                [10, -12]      | decimal
                0a 0g          | line 1: '0g' is not hexadecimal
                0x             | not hexadecimal
                "\\x0a\\x0"    | after 1 byte
                "\\x0a\\x00    | does not end
                ""             | no bytes
                """, quoteCharacter = '~')
    void refusesWhatItCouldMisread(String text, String message) {
        assertThatThrownBy(() -> PastedBytes.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }
}
