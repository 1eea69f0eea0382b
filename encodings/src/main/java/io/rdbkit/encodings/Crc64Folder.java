package io.rdbkit.encodings;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;

/**
 * Shrinks long data to its last 717 words without changing its CRC-64, at a third of the cost of the tables.
 *
 * <p>The checksum's polynomial divides {@code y^717 + y^633 + y^568 + y^462 + y^422 + y^339 + y^266 + y^189 + 1}, for
 * {@code y = x} and so, by squaring, for {@code y = x^64}. A word can therefore be cleared by adding it to the eight
 * words that lie 84, 149, 255, 295, 378, 451, 528 and 717 further on. A search for a multiple with few terms found it.
 */
final class Crc64Folder {
    static final int SPAN = 717;

    /** So many words can take their {@link #farSum} before one needs a word that is not finished. */
    private static final int NEAREST_FAR_WORD = SPAN - 339;

    /** Small enough to stay in the nearest cache. */
    private static final int CHUNK = 6 * NEAREST_FAR_WORD;

    /** The last {@link #SPAN} words that were cleared, and then a chunk. */
    private final long[] words = new long[SPAN + CHUNK];

    /**
     * Clears {@code wordCount} words, the first with {@code crc} added, and returns what to add to the {@link #SPAN}
     * words after them, borrowed until the next call.
     */
    long[] fold(long crc, byte[] bytes, int offset, int wordCount) {
        LongBuffer source = ByteBuffer.wrap(bytes, offset, 8 * wordCount)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asLongBuffer();
        Arrays.fill(words, 0, SPAN, 0);
        for (long first = crc; source.hasRemaining(); first = 0) {
            int count = Math.min(CHUNK, source.remaining());
            source.get(words, SPAN, count);
            words[SPAN] ^= first;
            clear(count);
            System.arraycopy(words, count, words, 0, SPAN);
        }
        Arrays.fill(words, SPAN, 2 * SPAN, 0);
        for (int i = 0; i < SPAN; i++) {
            words[i] = farSum(words, i) ^ nearSum(words, i);
        }
        return words;
    }

    /**
     * Sums each word of the chunk with the eight earlier ones that are added to it. That takes two loops, as the JIT
     * compiler uses vector instructions only in a short one.
     */
    private void clear(int count) {
        for (int start = 0; start < count; start += NEAREST_FAR_WORD) {
            int end = Math.min(count, start + NEAREST_FAR_WORD);
            addFar(words, start, end);
            addNear(words, start, end);
        }
    }

    private static void addFar(long[] words, int start, int end) {
        for (int i = start; i < end; i++) {
            words[i + SPAN] ^= farSum(words, i);
        }
    }

    private static void addNear(long[] words, int start, int end) {
        for (int i = start; i < end; i++) {
            words[i + SPAN] ^= nearSum(words, i);
        }
    }

    private static long farSum(long[] words, int i) {
        return words[i] ^ words[i + 189] ^ words[i + 266] ^ words[i + 339];
    }

    private static long nearSum(long[] words, int i) {
        return words[i + 422] ^ words[i + 462] ^ words[i + 568] ^ words[i + 633];
    }
}
