package io.rdbkit.inspector.damage.explain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.inspector.ExplainOptions;
import io.rdbkit.inspector.Explanation.Format;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValueExplanationTest {
    private static byte[] hex(String digits) {
        return new RdbBuilder().hex(digits).bytes();
    }

    private static byte[] payload(RdbBuilder value, int version) {
        return value.le(version, 2).le(RdbBuilder.crc64(value.bytes()), 8).bytes();
    }

    @ParameterizedTest
    @CsvSource({
        "ZIPLIST,  12000000 0d000000 0200 000161 03c06627 ff",
        "ZIPLIST,  0b000000 0a000000 0000 ff",
        "LISTPACK, 0e000000 0200 816102 f1662703 ff",
        "LISTPACK, 07000000 0000 ff",
        "ZIPMAP,   01 0161 0201 6869 00 ff",
        "INTSET,   02000000 02000000 ffff 6627"
    })
    void recognisesABareValueAndCoversIt(Format format, String digits) throws IOException {
        Explained explained = Explained.of(hex(digits));
        assertThat(explained.format()).isEqualTo(format);
        assertThat(explained.fault()).isNull();
        assertThat(explained.checkTiling(hex(digits), 0)).isEqualTo(hex(digits).length);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                ZIPLIST  | 12000000 0d000000 0200 000161 09c06627 ff | 13 | the previous entry's size, 3
                ZIPLIST  | 12000000 0d000000 0200 000161 03c066      | 13 | the rest of a ziplist of 18 bytes
                LISTPACK | 0e000000 0200 816102 f5662703 ff          | 9  | a listpack entry's tag
                LISTPACK | 0e000000 0300 816102 f1662703 ff          | 4  | the entry count, 2
                LISTPACK | 0e000000 0200 816102 f166                 | 9  | the rest of a listpack of 14 bytes
                INTSET   | 02000000 02000000 6627 ffff               | 10 | an integer above 10086
                """)
    void guessesTheFormatOfADamagedValue(Format format, String digits, long offset, String expected)
            throws IOException {
        Explained explained = Explained.of(hex(digits));
        assertThat(explained.format()).isEqualTo(format);
        assertThat(explained.lines()).anyMatch(line -> line.startsWith("entry 0: "));
        assertThat(explained.last().offset()).isEqualTo(offset);
        assertThat(explained.fault().expected()).isEqualTo(expected);
    }

    @Test
    void asksWhereBytesAreSoundInTwoFormats() throws IOException {
        // Two integers, or two pairs of which the first is empty.
        byte[] both = hex("02000000 02000000 0280 00ff");
        assertThatThrownBy(() -> Explained.of(both)).hasMessageContaining("--as zipmap or --as intset");
        assertThat(Explained.of(both, ExplainOptions.defaults().withFormat(Format.INTSET))
                        .lines())
                .contains("entry 1: -256");
    }

    @Test
    void checksAPayloadsVersionAndChecksum() throws IOException {
        byte[] sound = payload(new RdbBuilder().u8(0).str("hello"), 9);
        assertThat(Explained.of(sound).lines()).contains("value: \"hello\"", "format version: 9");

        sound[3] ^= 1;
        assertThat(Explained.of(sound).fault().kind()).isEqualTo(RdbException.Kind.WRONG_CHECKSUM);
        assertThat(Explained.of(payload(new RdbBuilder().u8(0).str("hello"), 40))
                        .fault()
                        .found())
                .isEqualTo("40");
    }

    @Test
    void thePayloadsVersionSettlesWhatItsTypeMeans() throws IOException {
        byte[] valkey = payload(new RdbBuilder().u8(22).len(1).str("f", "v").le(-1, 8), 80);
        byte[] redis = payload(new RdbBuilder().u8(22).len(1).len(0).str("f", "v"), 12);
        assertThat(Explained.of(valkey).lines()).containsSequence("value: \"v\"", "field expiry: none");
        assertThat(Explained.of(redis).lines()).containsSubsequence("field expiry: none", "value: \"v\"");
    }

    @Test
    void aLongPayloadMayEndInRedisClisLineEnd() throws IOException {
        byte[] typed = new RdbBuilder()
                .raw(payload(new RdbBuilder().u8(0).str("x".repeat(200_000)), 11))
                .raw("\n")
                .bytes();
        Explained explained = Explained.of(typed);
        assertThat(explained.fault()).isNull();
        assertThat(explained.checkTiling(typed, 0)).isEqualTo(typed.length);
    }

    @Test
    void refusesWhatIsLikeNothing() throws IOException {
        assertThat(Explained.of("just some text\n".getBytes(UTF_8)).fault().kind())
                .isEqualTo(RdbException.Kind.UNSUPPORTED);
    }
}
