package io.rdbkit.reader.resync;

import java.io.IOException;
import java.util.Arrays;

/** Looks for what a hole leaves behind, with no regard to the format. Real values can look the same. */
public final class HoleScan {
    public static final long NONE = -1;

    /** The smallest hole that a disk makes. */
    public static final int SECTOR_BYTES = 512;

    /** The format's own fields never have so many zeros in a row, and a server compresses a string that has. */
    private static final int ZERO_RUN = 64;

    /** Every sector of noise covers one whole sample. */
    private static final int SAMPLE_BYTES = SECTOR_BYTES / 2;

    /** A random sample has 162 different bytes, give or take 5. Text has under 100, and Base64 has 64. */
    private static final int FEWEST_DIFFERENT_BYTES = 136;

    private final Image image;
    private final Window window;
    private final boolean[] seen = new boolean[256];

    HoleScan(Image image) {
        this.image = image;
        window = new Window(image);
    }

    /** Where the first block of zeros in a range starts, or {@link #NONE}. */
    public long findZeros(long start, long end) throws IOException {
        long limit = Math.min(end, image.size());
        // Each step tests the last byte of the earliest possible block, and most steps pass over a whole block.
        for (long first = start; first + ZERO_RUN <= limit; ) {
            long at = first + ZERO_RUN - 1;
            while (at >= first && window.byteAt(at) == 0) {
                at--;
            }
            if (at < first) {
                return first;
            }
            first = at + 1;
        }
        return NONE;
    }

    /** An offset at or shortly before the first random-looking bytes in a range, or {@link #NONE}. */
    public long findNoise(long start, long end) throws IOException {
        for (long at = start; at + SAMPLE_BYTES <= Math.min(end, image.size()); at += SAMPLE_BYTES) {
            int index = window.indexOf(at, SAMPLE_BYTES);
            byte[] bytes = window.array();
            Arrays.fill(seen, false);
            int different = 0;
            for (int i = index; i < index + SAMPLE_BYTES; i++) {
                different += seen[bytes[i] & 0xFF] ? 0 : 1;
                seen[bytes[i] & 0xFF] = true;
            }
            if (different >= FEWEST_DIFFERENT_BYTES) {
                return Math.max(start, at - SAMPLE_BYTES);
            }
        }
        return NONE;
    }

    public boolean hasZeros(long start, long end) throws IOException {
        return findZeros(start, end) != NONE;
    }

    public boolean hasNoise(long start, long end) throws IOException {
        return findNoise(start, end) != NONE;
    }
}
