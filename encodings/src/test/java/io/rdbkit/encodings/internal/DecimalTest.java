package io.rdbkit.encodings.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "-",
                "007",
                "00",
                "-0",
                "-01",
                "+1",
                " 1",
                "1 ",
                "1.0",
                "1e3",
                "--1",
                "1-",
                "/",
                ":",
                "\u00b9",
                "18446744073709551617"
            })
    void textThatOnlyLooksLikeAnIntegerIsNotOne(String text) {
        assertThat(Decimal.isCanonical(text.getBytes(ISO_8859_1), 0, text.length()))
                .isFalse();
    }

    @Test
    void numbersRoundEachPowerOfTwoAndTenAgreeWithTheJdk() {
        for (int exponent = 0; exponent <= 65; exponent++) {
            for (BigInteger base : List.of(BigInteger.TWO, BigInteger.TEN)) {
                for (int step = -1; step <= 1; step++) {
                    BigInteger number = base.pow(exponent).add(BigInteger.valueOf(step));
                    check(number);
                    check(number.negate());
                }
            }
        }
    }

    private static void check(BigInteger number) {
        byte[] padded = ("9" + number + "9").getBytes(ISO_8859_1);
        int length = padded.length - 2;
        boolean fits = number.bitLength() < Long.SIZE;
        assertThat(Decimal.isCanonical(padded, 1, length)).as("%s", number).isEqualTo(fits);
        if (fits) {
            assertThat(Decimal.parse(padded, 1, length)).isEqualTo(number.longValue());
            byte[] written = new byte[1 + Decimal.MAX_LENGTH];
            int end = Decimal.write(number.longValue(), written, 1);
            assertThat(new String(written, 1, end - 1, ISO_8859_1)).isEqualTo(number.toString());
        }
    }
}
