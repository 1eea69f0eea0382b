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

    /** Small enough to stay in the nearest cache. */
    private static final int CHUNK = 2048;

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
            gather(words, count, SPAN);
            System.arraycopy(words, count, words, 0, SPAN);
        }
        Arrays.fill(words, SPAN, 2 * SPAN, 0);
        gather(words, SPAN, 0);
        return words;
    }

    /** Sums each word of the chunk with the eight earlier ones that are added to it. */
    private static void gather(long[] words, int count, int target) {
        for (int i = 0; i < count; i++) {
            words[target + i] = words[i]
                    ^ words[i + 189]
                    ^ words[i + 266]
                    ^ words[i + 339]
                    ^ words[i + 422]
                    ^ words[i + 462]
                    ^ words[i + 568]
                    ^ words[i + 633]
                    ^ words[i + SPAN];
        }
    }
}
