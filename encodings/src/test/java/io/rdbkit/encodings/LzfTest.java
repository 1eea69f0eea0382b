package io.rdbkit.encodings;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.ning.compress.lzf.LZFChunk;
import com.ning.compress.lzf.LZFDecoder;
import com.ning.compress.lzf.LZFEncoder;
import com.ning.compress.lzf.LZFException;
import io.rdbkit.encodings.internal.LzfExpander;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LzfTest {
    private final Lzf lzf = new Lzf();
    private final Random random = new Random(9);

    /** Noise mixed with copies of every length and distance, also from just beyond the window. */
    private byte[] sample(int length) {
        byte[] data = new byte[length];
        random.nextBytes(data);
        for (int at = 1; at < length; at += random.nextInt(40)) {
            int distance = Math.min(
                    at,
                    random.nextInt(4) == 0 ? random.nextInt(8190, 8195) : 1 + random.nextInt(1 << random.nextInt(13)));
            for (int end = Math.min(length, at + random.nextInt(2 << random.nextInt(9))); at < end; at++) {
                data[at] = data[at - distance];
            }
        }
        return data;
    }

    private static byte[] compress(Lzf codec, byte[] data) {
        byte[] target = new byte[Lzf.maxCompressedLength(data.length)];
        return Arrays.copyOf(target, codec.compress(data, 0, data.length, target, 0));
    }

    private byte[] expand(byte[] compressed, int length) {
        byte[] target = new byte[length];
        lzf.expand(compressed, 0, compressed.length, target, 0, length);
        return target;
    }

    @Test
    void theDocumentedExampleExpands() {
        assertThat(expand(Samples.hex("01 6162  80 01"), 8)).asString(US_ASCII).isEqualTo("abababab");
    }

    @Test
    void anotherLibraryExpandsWhatWeCompress() throws LZFException {
        for (int round = 0; round < 400; round++) {
            byte[] data = sample(round < 100 ? round + 1 : 1 + random.nextInt(30_000));
            byte[] compressed = compress(lzf, data);
            byte[] chunk = LZFChunk.createCompressed(data.length, compressed, 0, compressed.length)
                    .getData();
            assertThat(LZFDecoder.safeDecode(chunk)).isEqualTo(data);
            assertThat(expand(compressed, data.length)).isEqualTo(data);
        }
    }

    @Test
    void weExpandWhatAnotherLibraryCompressesAndCompressAboutAsWell() {
        long theirs = 0;
        long ours = 0;
        for (int round = 0; round < 200; round++) {
            byte[] data = sample(random.nextInt(2000, 30_000));
            byte[] chunk = LZFEncoder.safeEncode(data);
            assertThat(expand(Arrays.copyOfRange(chunk, LZFChunk.HEADER_LEN_COMPRESSED, chunk.length), data.length))
                    .isEqualTo(data);
            theirs += chunk.length;
            ours += compress(lzf, data).length;
        }
        assertThat(ours).isLessThan(theirs * 103 / 100);
    }

    @Test
    void noiseFitsTheStatedRoomAndZerosTheStatedFactor() {
        for (int length = 0; length < 300; length++) {
            byte[] noise = new byte[length];
            random.nextBytes(noise);
            assertThat(expand(compress(lzf, noise), length)).isEqualTo(noise);
        }
        assertThat(1_000_000.0 / compress(lzf, new byte[1_000_000]).length)
                .isBetween(Lzf.MAX_EXPANSION - 1.0, (double) Lzf.MAX_EXPANSION);
    }

    @Test
    void theResultDependsNeitherOnEarlierCallsNorOnNeighbouringBytes() {
        byte[] data = sample(20_000);
        byte[] target = new byte[1000];
        // Each call moves the table's scale on by a window, so this many make it start over.
        for (int round = 0; round < 300_000; round++) {
            int offset = random.nextInt(data.length - 500);
            int length = round % 100 == 0 ? 500 : 24;
            int end = 3 + lzf.compress(data, offset, length, target, 3);
            if (length == 500) {
                assertThat(Arrays.copyOfRange(target, 3, end))
                        .isEqualTo(compress(new Lzf(), Arrays.copyOfRange(data, offset, offset + length)));
            }
        }
    }

    @Test
    void expandingInPiecesGivesTheSameBytes() {
        byte[] data = sample(50_000);
        byte[] compressed = compress(lzf, data);
        byte[] out = new byte[data.length];
        LzfExpander expander = new LzfExpander();
        for (int inAt = 0, outAt = 0; inAt < compressed.length; inAt = expander.inputPosition()) {
            int inEnd = Math.min(compressed.length, inAt + random.nextInt(2 * LzfExpander.MAX_INSTRUCTION_SIZE));
            int outEnd = Math.min(out.length, outAt + random.nextInt(2 * LzfExpander.MAX_COPY_SIZE));
            outAt = expander.expand(compressed, inAt, inEnd, out, 0, outAt, outEnd);
        }
        assertThat(out).isEqualTo(data);
    }

    @ParameterizedTest
    @CsvSource({
        "00 61 20 01, 4, 2 bytes back",
        "01 6162, 3, only 2",
        "01 6162, 1, past the end",
        "02 6162, 3, past the end",
        "00 61 e0 00, 10, past the end"
    })
    void damageIsNamed(String compressed, int length, String found) {
        assertThatThrownBy(() -> expand(Samples.hex(compressed), length))
                .isInstanceOf(EncodingException.class)
                .hasMessageEndingWith(found);
    }

    @Test
    void roomAfterTheOutputChangesNeitherTheResultNorTheError() {
        LzfExpander expander = new LzfExpander();
        for (int round = 0; round < 5000; round++) {
            int length = random.nextInt(1, 250);
            byte[] stored = compress(lzf, sample(length));
            stored[random.nextInt(stored.length)] ^= (byte) (random.nextInt(2) << random.nextInt(8));
            byte[] padded = Arrays.copyOf(stored, stored.length + 40);
            Arrays.fill(padded, stored.length, padded.length, (byte) random.nextInt());
            byte[] roomy = new byte[length + LzfExpander.SLACK];
            Throwable exact = catchThrowable(() -> expand(stored, length));
            Throwable loose = catchThrowable(
                    () -> expander.expandWhole(padded, 0, stored.length, roomy, 0, length, roomy.length));
            assertThat(String.valueOf(loose)).isEqualTo(String.valueOf(exact));
            if (exact == null) {
                assertThat(roomy).startsWith(expand(stored, length));
            }
        }
    }

    @Test
    void damageRaisesOnlyEncodingExceptionAndNothingIsWrittenOutsideTheRange() {
        byte[] sound = compress(lzf, sample(600));
        int refused = 0;
        for (int round = 0; round < 20_000; round++) {
            byte[] damaged = Arrays.copyOf(sound, sound.length - random.nextInt(2) * random.nextInt(sound.length));
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            byte[] target = new byte[640];
            try {
                lzf.expand(damaged, 0, damaged.length, target, 20, 600);
            } catch (EncodingException damage) {
                refused++;
            }
            Arrays.fill(target, 20, 620, (byte) 0);
            assertThat(Arrays.mismatch(target, new byte[640])).isEqualTo(-1);
        }
        assertThat(refused).isBetween(10_000, 19_000);
    }
}
