package io.rdbkit.reader.decode;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainDecimalTest {
    private static final int ROUNDS = Integer.getInteger("rdbkit.decimal.rounds", 20_000);

    private static double parse(String text) {
        return PlainDecimal.parse(text.getBytes(US_ASCII), 0, text.length());
    }

    @Test
    void roundsAsTheJdkDoesNearDoublesAndNearTies() {
        Random random = new Random(1);
        int parsedCount = 0;
        for (int i = 0; i < ROUNDS; i++) {
            double near = Math.scalb(i % 16 < 2 ? 1 : 1 + random.nextDouble(), random.nextInt(56));
            BigDecimal exact = new BigDecimal(near).subtract(new BigDecimal(i % 2 * Math.ulp(Math.nextDown(near)) / 2));
            String text = (i % 3 == 0 ? "-" : "")
                    + exact.round(new MathContext(15 + random.nextInt(4))).toPlainString();
            if (!Double.isNaN(parse(text))) {
                assertThat(parse(text)).as(text).isEqualTo(Double.parseDouble(text));
                parsedCount++;
            }
        }
        assertThat(parsedCount).isGreaterThan(ROUNDS * 3 / 4);
    }

    @Test
    void keepsTheSignOfZero() {
        assertThat(Double.doubleToRawLongBits(parse("-0.0"))).isEqualTo(Long.MIN_VALUE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "-", ".", "-.", "1.2.3", "1.5e3", "+1.5", "15", "4503599627370496.5", "1234567890.123456789"
            })
    void leavesOtherFormsAndTiesToTheGeneralParser(String text) {
        assertThat(parse(text)).isNaN();
    }
}
