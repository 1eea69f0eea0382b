package io.rdbkit.converter.spill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.reader.decode.RdbString;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyedHashTest {
    private final KeyedHash hash = new KeyedHash(0x0706050403020100L, 0x0f0e0d0c0b0a0908L);

    /** The expected values are from OpenSSL's SIPHASH with one and three rounds, for the bytes 0, 1, 2 and so on. */
    @Test
    void isSipHash13() {
        assertThat(hex(hash.begin())).isEqualToIgnoringCase("E77EBCB22788A5BEFD62DB6ADD303001");
        assertThat(hex(hash.begin()
                        .add(0x0706050403020100L)
                        .add(0x0f0e0d0c0b0a0908L)
                        .add(0x1716151413121110L)))
                .isEqualToIgnoringCase("9E4BF837BCFD92CACE09D2061A84D04A");
    }

    /** The same judge, for the numbers 0 to 299 as little-endian words. */
    @Test
    void isSipHash13OverMoreWordsThanItBuffers() {
        hash.begin();
        IntStream.range(0, 300).forEach(hash::add);
        assertThat(hex(hash)).isEqualToIgnoringCase("2483B4D7DD205CFDD7212EC0BB465E6F");
    }

    @Test
    void tellsApartBordersPaddingAndSpellings() {
        assertThat(List.of(of("ab", "c"), of("a", "bc"), of("abc"), of("abc\0"), of("abc", ""), of("7"), of("07")))
                .doesNotHaveDuplicates();
    }

    @Test
    void heedsEveryByteOfAStringAndEveryBitOfAnInteger() {
        List<String> hashes = new ArrayList<>();
        for (int length : new int[] {1, 7, 8, 15, 16, 252, 253, 256}) {
            hashes.add(of("\0".repeat(length)));
            for (int at = 0; at < length; at++) {
                hashes.add(of("\0".repeat(at) + "x" + "\0".repeat(length - at - 1)));
            }
        }
        for (int bit = 0; bit < 64; bit++) {
            hashes.addAll(List.of(of(Long.toString(1L << bit)), of(Long.toString(~(1L << bit)))));
        }
        assertThat(hashes).doesNotHaveDuplicates();
    }

    @Test
    void takesAnIntegerForItsText() throws IOException {
        RdbString integer = new RdbString();
        integer.set(-42);
        assertThat(hex(hash.begin().add(integer))).isEqualTo(of("-42"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 5, 6, 7, 8, 15, 32767, 32768, 32769, 100_003})
    void hashesAStreamLikeAnArray(int length) throws IOException {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        assertThat(hex(hash.begin().add(new ByteArrayInputStream(bytes), length)))
                .isEqualTo(hex(hash.begin().add(bytes, 0, length)));
    }

    @Test
    void hasANewKeyEachTimeWhichForksShare() {
        KeyedHash random = KeyedHash.withRandomKey();
        assertThat(hex(random.begin()))
                .isEqualTo(hex(random.fork().begin()))
                .isNotEqualTo(hex(KeyedHash.withRandomKey().begin()));
    }

    private String of(String... strings) {
        hash.begin();
        for (String string : strings) {
            hash.add(string.getBytes(UTF_8), 0, string.length());
        }
        return hex(hash);
    }

    private static String hex(KeyedHash begun) {
        begun.end();
        return String.format("%016x%016x", Long.reverseBytes(begun.high()), Long.reverseBytes(begun.low()));
    }
}
