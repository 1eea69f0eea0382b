package io.rdbkit.encodings.internal;

/** Integers as text, eight digits at a time: much of a snapshot is integers, and a loop would mispredict their end. */
public final class Digits {
    public static final long ZEROS = 0x3030303030303030L;

    private static final long EIGHT_DIGITS = 100_000_000;

    private Digits() {}

    /** Writes the text and returns the offset after it. It may touch {@link Decimal#MAX_LENGTH} bytes in any case. */
    public static int write(long value, byte[] target, int at) {
        if (value < 0 || value >= EIGHT_DIGITS * EIGHT_DIGITS) {
            return Decimal.write(value, target, at);
        }
        long high = value / EIGHT_DIGITS;
        long low = eight(value - high * EIGHT_DIGITS);
        if (high == 0) {
            return writeTrimmed(low, target, at);
        }
        int middle = writeTrimmed(eight(high), target, at);
        Endian.putLongLe(target, middle, low | ZEROS);
        return middle + Long.BYTES;
    }

    /** The value of one to eight digits, or -1 if any is none. Neighbouring lanes are joined three times. */
    public static long parse(byte[] text, int at, int count) {
        long digits = (Endian.getSignedLe(text, at, count) ^ ZEROS) << (Long.SIZE - Byte.SIZE * count);
        long twos = (digits * 10 + (digits >>> 8)) & 0x00FF00FF00FF00FFL;
        long fours = (twos * 100 + (twos >>> 16)) & 0x0000FFFF0000FFFFL;
        long value = (fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL;
        // Adding 0x76 carries into a byte's top bit from ten on.
        return ((digits | (digits + 0x7676767676767676L)) & 0x8080808080808080L) == 0 ? value : -1;
    }

    private static int writeTrimmed(long digits, byte[] target, int at) {
        int zeroCount = Long.numberOfTrailingZeros(digits | 1L << 56) >> 3;
        Endian.putLongLe(target, at, (digits | ZEROS) >>> (8 * zeroCount));
        return at + Long.BYTES - zeroCount;
    }

    /**
     * A number under 10^8 as a digit in each byte, the first in the lowest. It is halved into lanes three times, and
     * each lane is divided by multiplying with a reciprocal that is exact over its range.
     */
    public static long eight(long value) {
        long fours = (value / 10_000) | ((value % 10_000) << 32);
        long hundreds = ((fours * 5243) >>> 19) & 0x0000007F0000007FL;
        long twos = hundreds | ((fours - 100 * hundreds) << 16);
        long tens = ((twos * 103) >>> 10) & 0x000F000F000F000FL;
        return tens | ((twos - 10 * tens) << 8);
    }
}
