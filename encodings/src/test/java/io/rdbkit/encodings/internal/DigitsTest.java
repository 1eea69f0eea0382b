package io.rdbkit.encodings.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DigitsTest {
    private static void check(long value) {
        byte[] text = new byte[Decimal.MAX_LENGTH];
        assertThat(new String(text, 0, Digits.write(value, text, 0), US_ASCII)).isEqualTo(Long.toString(value));
    }

    @Test
    void agreesWithTheJdkForEveryValueOfEachLaneAndEveryLength() {
        for (long lane = 0; lane < 10_000; lane++) {
            check(lane * 10_000 + 9_999 - lane);
        }
        for (long power = 1; power > 0 && power <= Long.MAX_VALUE / 10; power *= 10) {
            check(power - 1);
            check(power);
            check(-power);
        }
        check(Long.MIN_VALUE);
    }

    @Test
    void parsesDigitsAndNoOtherByte() {
        for (int count = 1; count <= 8; count++) {
            for (int at = 0; at < count; at++) {
                for (int other = 0; other < 256; other++) {
                    byte[] text = "x98765432x".getBytes(US_ASCII);
                    text[1 + at] = (byte) other;
                    long expected =
                            other >= '0' && other <= '9' ? Long.parseLong(new String(text, 1, count, US_ASCII)) : -1;
                    assertThat(Digits.parse(text, 1, count)).isEqualTo(expected);
                }
            }
        }
    }
}
