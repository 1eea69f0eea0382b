package io.rdbkit.encodings;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.LzfExpander;
import io.rdbkit.encodings.internal.LzfInstruction;
import java.util.Arrays;

/**
 * A greedy LZF compressor with one candidate for each hash. It passes over copies of three bytes, which save at most
 * one: on small hashes and lists they are two in five of all copies, and each costs a mispredicted branch.
 */
final class LzfCompressor {
    private static final int HASH_BITS = 12;
    private static final int MIN_COPY = 4;

    private static final int WINDOW = LzfExpander.WINDOW_SIZE;

    /**
     * The last place of each hash: its four bytes in the high half and its position in the low, so that one subtraction
     * both compares the bytes and gives the distance. Positions run on from call to call, with a gap wider than the
     * window between calls, so an earlier call's entries are out of reach and the table needs no clearing.
     */
    private final long[] table = new long[1 << HASH_BITS];

    private long scale = WINDOW + 1;

    /** Returns the offset after the compressed data. */
    int compress(byte[] in, int start, int end, byte[] out, int outAt) {
        if (scale > Integer.MAX_VALUE - 2 * WINDOW) {
            Arrays.fill(table, 0);
            scale = WINDOW + 1;
        }
        long bias = scale - start;
        scale += (long) end - start + WINDOW + 1;
        long[] places = table;
        int literalStart = start;
        int at = start;
        while (at <= end - 8) {
            // One load serves four positions.
            long word = Endian.getLongLe(in, at);
            long code = exchange(places, word, bias + at);
            if (isMiss(code)) {
                code = exchange(places, word >>> 8, bias + ++at);
            }
            if (isMiss(code)) {
                code = exchange(places, word >>> 16, bias + ++at);
            }
            if (isMiss(code)) {
                code = exchange(places, word >>> 24, bias + ++at);
            }
            if (isMiss(code)) {
                at++;
                continue;
            }
            int length = matchLength(in, at, at - (int) code - 1, end - at);
            outAt = LzfInstruction.putLiterals(in, literalStart, at, out, outAt);
            outAt = LzfInstruction.putCopy(out, outAt, length, (int) code);
            at += length;
            literalStart = at;
        }
        return LzfInstruction.putLiterals(in, literalStart, end, out, outAt);
    }

    /** Records the word's four low bytes, and returns their last distance less one unless that {@link #isMiss}. */
    private static long exchange(long[] places, long word, long position) {
        int slot = (((int) word * 0x9E3779B1) >>> (32 - HASH_BITS)) & (places.length - 1);
        long place = (word << 32) + position;
        long code = place - places[slot];
        places[slot] = place + 1;
        return code;
    }

    private static boolean isMiss(long code) {
        return (code & -WINDOW) != 0;
    }

    private static int matchLength(byte[] in, int at, int from, int left) {
        if (at <= in.length - 12) {
            int length = MIN_COPY
                    + (Long.numberOfTrailingZeros(Endian.getLongLe(in, at + 4) ^ Endian.getLongLe(in, from + 4)) >> 3);
            if (length < 12) {
                return Math.min(length, left);
            }
        }
        int limit = Math.min(left, LzfExpander.MAX_COPY_SIZE);
        int mismatch = Arrays.mismatch(in, at, at + limit, in, from, from + limit);
        return mismatch < 0 ? limit : mismatch;
    }
}
