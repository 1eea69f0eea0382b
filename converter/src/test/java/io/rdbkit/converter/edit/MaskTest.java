package io.rdbkit.converter.edit;

import static java.util.stream.IntStream.range;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.encode.JavaValue;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaskTest {
    private final Mask mask = new Mask(Bytes.of("secret"));

    private Bytes masked(Bytes value) {
        try {
            return mask.apply(JavaValue.view(value)).toBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String masked(String value) {
        return masked(Bytes.of(value)).utf8();
    }

    @Test
    void aSecretGivesTheSameMasksInEveryRelease() throws IOException {
        assertThat(Stream.of("7", "1987", "Ann", "ann.lee@example.com", "+44 20 7946 0958", "Ærø")
                        .map(this::masked))
                .containsExactly("1", "9056", "Pfs", "ezc.weq@jypmieb.ogy", "+80 03 4887 0241", "\u05d7t\u0108");
        assertThat(new Mask(Bytes.of("other"))
                        .apply(JavaValue.view(Bytes.of("1987")))
                        .toString())
                .isNotEqualTo(masked("1987"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ' ',
            value = {
                "Ann.Lee7@x.io [A-Z][a-z]{2}\\.[A-Z][a-z]{2}\\d@[a-z]\\.[a-z]{2}",
                "-120.5 -[1-9]\\d\\d\\.\\d",
                "007 0\\d\\d",
                "1.5e-300 \\d\\.\\de-300",
                "?!... \\p{Punct}{5}",
                "Привет,世界😀 [^\\x00-\\x7F\\uFFFD]{6},[^\\x00-\\x7F\\uFFFD]{3}"
            })
    void keepsTheLengthAndTheClasses(String value, String shape) {
        assertThat(masked(value)).matches(shape).isNotEqualTo(value);
        assertThat(masked(Bytes.of(value)).length()).isEqualTo(Bytes.of(value).length());
    }

    @Test
    void anIntegerStaysOneThatAServerCanIncrement() {
        Random random = new Random(1);
        for (int round = 0; round < 5000; round++) {
            String number = Long.toString(round == 0 ? Long.MIN_VALUE : random.nextLong() >> random.nextInt(64));
            String result = masked(number);
            assertThat(Long.toString(Long.parseLong(result)))
                    .isEqualTo(result)
                    .hasSameSizeAs(number)
                    .isNotEqualTo(number);
        }
    }

    @Test
    void textStaysUtf8() {
        Random random = new Random(2);
        for (int round = 0; round < 5000; round++) {
            StringBuilder text = new StringBuilder();
            random.ints(1 + random.nextInt(12), 0xA0, 1 << (8 + random.nextInt(13)))
                    .filter(point -> Character.getType(point) != Character.SURROGATE)
                    .forEach(text::appendCodePoint);
            Bytes result = masked(Bytes.of(text.toString()));
            assertThat(Bytes.of(result.utf8())).isEqualTo(result);
        }
    }

    @Test
    void noTwoShortValuesShareAMaskAndOnlyBlanksKeepTheirOwn() {
        List<Bytes> values = new ArrayList<>();
        range(0, 256).forEach(i -> values.add(Bytes.of(new byte[] {(byte) i})));
        range(0, 65536).forEach(i -> values.add(Bytes.of(new byte[] {(byte) (i >> 8), (byte) i})));
        // Some of these read as numbers with an exponent.
        range(0x100, 0x1000).forEach(i -> values.add(Bytes.of(Integer.toHexString(i))));
        Set<Bytes> masks = new HashSet<>();
        List<String> unchanged = new ArrayList<>();
        for (Bytes value : values) {
            Bytes result = masked(value);
            masks.add(result);
            if (result.equals(value) && !value.utf8().isBlank()) {
                unchanged.add(value.toString());
            }
        }
        assertThat(masks.size()).isEqualTo(values.size());
        assertThat(unchanged).containsExactly("+0", "-0");
    }

    @Test
    void neighboursGetUnrelatedMasks() {
        long distinctSteps = range(1000, 2000)
                .map(i -> Integer.parseInt(masked("" + (i + 1))) - Integer.parseInt(masked("" + i)))
                .distinct()
                .count();
        assertThat(distinctSteps).isGreaterThan(900);
    }

    @Test
    void everyPartOfALongValueDependsOnAllOfIt() {
        String text = "Grüße, 42 ".repeat(200_000);
        String first = masked(text + "a");
        assertThat(first).hasSize(text.length() + 1).doesNotContain("\uFFFD", "Grüße");
        assertThat(first.substring(0, 50)).isNotEqualTo(masked(text + "b").substring(0, 50));
        assertThat(first.equals(masked(text + "a"))).isTrue();
    }
}
