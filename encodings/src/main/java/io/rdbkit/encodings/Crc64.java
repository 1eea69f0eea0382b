package io.rdbkit.encodings;

import io.rdbkit.encodings.internal.Endian;
import java.util.Objects;

/**
 * The checksum of snapshots and {@code DUMP} payloads: CRC-64 with the reflected Jones polynomial, starting from 0,
 * with no final XOR. {@code 123456789} gives {@code 0xE9C6D914C4B8D9CA}.
 */
public final class Crc64 {
    private static final long POLYNOMIAL = Long.reverse(0xAD93D23594C935A9L);

    /** The polynomial 1. In reflected order, a shift to the right multiplies by x. */
    private static final long ONE = 1L << 63;

    /** Below this length, the tables are left with most of the work anyway. */
    private static final int MIN_LENGTH_TO_FOLD = 16 * 1024;

    private static final ThreadLocal<Crc64Folder> FOLDERS = ThreadLocal.withInitial(Crc64Folder::new);

    /** Entry {@code 256 * k + b} is the checksum of byte b followed by k zeros. */
    private static final long[] TABLE = new long[8 * 256];

    /** Entry k is x to the power of 8 * 2^k, which moves a checksum past 2^k bytes. */
    private static final long[] SHIFTS = new long[63];

    static {
        for (int b = 0; b < 256; b++) {
            long crc = b;
            for (int bit = 0; bit < 8; bit++) {
                crc = timesX(crc);
            }
            TABLE[b] = crc;
        }
        for (int i = 256; i < TABLE.length; i++) {
            TABLE[i] = TABLE[(int) TABLE[i - 256] & 0xFF] ^ (TABLE[i - 256] >>> 8);
        }
        SHIFTS[0] = ONE >>> 8;
        for (int k = 1; k < SHIFTS.length; k++) {
            SHIFTS[k] = multiply(SHIFTS[k - 1], SHIFTS[k - 1]);
        }
    }

    private Crc64() {}

    /** Continues {@code crc} over a range. Start with 0. */
    public static long update(long crc, byte[] bytes, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        int at = offset;
        int end = offset + length;
        if (length >= MIN_LENGTH_TO_FOLD) {
            int wordCount = length / 8 - Crc64Folder.SPAN;
            long[] carried = FOLDERS.get().fold(crc, bytes, at, wordCount);
            at += 8 * wordCount;
            crc = 0;
            for (int i = 0; i < Crc64Folder.SPAN; i++, at += 8) {
                crc = step(crc ^ carried[i] ^ Endian.getLongLe(bytes, at));
            }
        }
        for (; end - at >= 8; at += 8) {
            crc = step(crc ^ Endian.getLongLe(bytes, at));
        }
        for (; at < end; at++) {
            crc = TABLE[((int) crc ^ bytes[at]) & 0xFF] ^ (crc >>> 8);
        }
        return crc;
    }

    /** The checksum of two pieces in a row, from the checksum of each and the length of the second. */
    public static long combine(long first, long second, long secondLength) {
        if (secondLength < 0) {
            throw new IllegalArgumentException("negative length: " + secondLength);
        }
        return multiply(first, shiftPast(secondLength)) ^ second;
    }

    private static long step(long word) {
        int low = (int) word;
        int high = (int) (word >>> 32);
        return TABLE[7 * 256 + (low & 0xFF)]
                ^ TABLE[6 * 256 + ((low >>> 8) & 0xFF)]
                ^ TABLE[5 * 256 + ((low >>> 16) & 0xFF)]
                ^ TABLE[4 * 256 + (low >>> 24)]
                ^ TABLE[3 * 256 + (high & 0xFF)]
                ^ TABLE[2 * 256 + ((high >>> 8) & 0xFF)]
                ^ TABLE[256 + ((high >>> 16) & 0xFF)]
                ^ TABLE[high >>> 24];
    }

    private static long shiftPast(long byteCount) {
        long shift = ONE;
        for (long bits = byteCount; bits != 0; bits &= bits - 1) {
            shift = multiply(shift, SHIFTS[Long.numberOfTrailingZeros(bits)]);
        }
        return shift;
    }

    private static long multiply(long a, long b) {
        long product = 0;
        for (; a != 0; a <<= 1) {
            product ^= b & (a >> 63);
            b = timesX(b);
        }
        return product;
    }

    private static long timesX(long value) {
        return (value >>> 1) ^ (POLYNOMIAL & -(value & 1));
    }
}
