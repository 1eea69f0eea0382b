package io.rdbkit.encodings;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.LzfExpander;
import java.util.Arrays;

/** A greedy LZF compressor with one candidate for each hash. */
final class LzfCompressor {
    private static final int HASH_BITS = 13;
    private static final int MAX_LITERALS = 32;

    /**
     * Positions on a scale that runs on from call to call, with a gap wider than the window between calls. An entry
     * from an earlier call is thus out of reach, and the table needs no clearing.
     */
    private final int[] table = new int[1 << HASH_BITS];

    private int scale = LzfExpander.WINDOW_SIZE + 1;

    /** Returns the offset after the compressed data. */
    int compress(byte[] in, int start, int end, byte[] out, int outAt) {
        long span = (long) end - start + LzfExpander.WINDOW_SIZE + 1;
        if (scale + span > Integer.MAX_VALUE) {
            Arrays.fill(table, 0);
            scale = LzfExpander.WINDOW_SIZE + 1;
        }
        int bias = scale - start;
        scale = (int) Math.min(Integer.MAX_VALUE, scale + span);

        int[] positions = table;
        int literalStart = start;
        int at = start;
        int lastWord = end - 4;
        while (at <= lastWord) {
            int word = Endian.getIntLe(in, at);
            int slot = hash(word);
            int distance = at + bias - positions[slot];
            positions[slot] = at + bias;
            if (distance > LzfExpander.WINDOW_SIZE || (Endian.getIntLe(in, at - distance) ^ word) << 8 != 0) {
                at++;
                continue;
            }
            int length = matchLength(in, at, distance, Math.min(end - at, LzfExpander.MAX_COPY_SIZE));
            if (literalStart < at) {
                outAt = putLiterals(in, literalStart, at, out, outAt);
            }
            outAt = putCopy(out, outAt, length - 2, distance - 1);
            at += length;
            literalStart = at;
            if (at <= lastWord) {
                int tail = Endian.getIntLe(in, at - 2);
                positions[hash(tail)] = at - 2 + bias;
                positions[hash(tail >>> 8)] = at - 1 + bias;
            }
        }
        return literalStart < end ? putLiterals(in, literalStart, end, out, outAt) : outAt;
    }

    /** Hashes the three low bytes, the shortest copy that LZF has. */
    private static int hash(int word) {
        return ((word << 8) * 0x9E3779B1) >>> (32 - HASH_BITS);
    }

    private static int matchLength(byte[] in, int at, int distance, int limit) {
        int length = 3;
        while (length + 8 <= limit) {
            long difference = Endian.getLongLe(in, at + length) ^ Endian.getLongLe(in, at + length - distance);
            if (difference != 0) {
                return length + (Long.numberOfTrailingZeros(difference) >> 3);
            }
            length += 8;
        }
        while (length < limit && in[at + length] == in[at + length - distance]) {
            length++;
        }
        return length;
    }

    private static int putLiterals(byte[] in, int from, int to, byte[] out, int outAt) {
        if (to - from <= 16 && from <= in.length - 16) {
            out[outAt] = (byte) (to - from - 1);
            Endian.putLongLe(out, outAt + 1, Endian.getLongLe(in, from));
            Endian.putLongLe(out, outAt + 9, Endian.getLongLe(in, from + 8));
            return outAt + 1 + to - from;
        }
        while (from < to) {
            int length = Math.min(to - from, MAX_LITERALS);
            out[outAt] = (byte) (length - 1);
            System.arraycopy(in, from, out, outAt + 1, length);
            from += length;
            outAt += 1 + length;
        }
        return outAt;
    }

    private static int putCopy(byte[] out, int outAt, int lengthCode, int distanceCode) {
        int high = distanceCode >> 8;
        int low = distanceCode & 0xFF;
        int shortForm = (lengthCode << 5) | high | (low << 8);
        int longForm = 0xE0 | high | ((lengthCode - 7) << 8) | (low << 16);
        int isShort = (lengthCode - 7) >> 31;
        Endian.putIntLe(out, outAt, (shortForm & isShort) | (longForm & ~isShort));
        return outAt + 3 + isShort;
    }
}
