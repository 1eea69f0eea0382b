package io.rdbkit.converter.encode;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScoreTextTest {
    private static String text(double score) {
        byte[] text = new byte[ScoreText.MAX_LENGTH];
        return new String(text, 0, ScoreText.write(score, text, 0), US_ASCII);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0",
                "-0",
                "-7",
                "0.1",
                "-0.000001",
                "673.29",
                "999999999.999999",
                "9007199254740991",
                "1.0E-7",
                "0.30000000000000004",
                "2.0E23"
            })
    void writesTheFewestDigits(String shortest) {
        assertThat(text(Double.parseDouble(shortest))).isEqualTo(shortest);
    }

    @Test
    void readsBackAsTheSameBits() {
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            double decimal = (double) (random.nextLong() >> random.nextInt(64)) / Math.pow(10, random.nextInt(9));
            double score = i % 3 == 0
                    ? Double.longBitsToDouble(random.nextLong())
                    : i % 3 == 1 ? decimal : Math.nextUp(decimal);
            if (Double.isFinite(score)) {
                assertThat(Double.doubleToRawLongBits(Double.parseDouble(text(score))))
                        .isEqualTo(Double.doubleToRawLongBits(score));
            }
        }
    }
}
