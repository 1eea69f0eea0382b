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
}
