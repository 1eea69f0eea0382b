package io.rdbkit.encodings.internal;

/** Integers as the decimal text that Redis treats as the same value: not {@code 007}, {@code -0} or {@code +1}. */
public final class Decimal {
    /** The length of {@code -9223372036854775808}. */
    public static final int MAX_LENGTH = 20;

    private Decimal() {}

    /** Whether the text is exactly how some signed 64-bit integer is written. */
    public static boolean isCanonical(byte[] text, int offset, int length) {

        return mayBeInteger(text, offset, length) && length > 0 && length <= MAX_LENGTH && scan(text, offset, length);
    }

    /**
     * Rules out text with a byte that is no digit among the seven after its first, without a branch on any of them:
     * hashes, dates and decimals start with digits, and a loop would mispredict where they stop.
     */
    public static boolean mayStartInteger(long firstBytes, int length) {
        long values = firstBytes ^ 0x3030303030303030L;
        long aboveNine = (values | ((values & 0x7F7F7F7F7F7F7F7FL) + 0x7676767676767676L)) & 0x8080808080808000L;
        // The first byte may be a sign, so only a letter there is ruled out.
        return ((aboveNine | (values & 0xC0)) << (64 - 8 * Math.min(length, 8))) == 0;
    }

    private static boolean mayBeInteger(byte[] text, int offset, int length) {
        return offset > text.length - 8 || mayStartInteger(Endian.getLongLe(text, offset), length);
    }

    private static boolean scan(byte[] text, int offset, int length) {
        int end = offset + length;
        boolean negative = text[offset] == '-';
        int first = negative ? offset + 1 : offset;
        if (first == end || end - first > 19) {
            return false;
        }
        if (text[first] == '0') {
            return length == 1;
        }
        long magnitude = magnitude(text, first, end);
        return magnitude >= 0 || (negative && magnitude == Long.MIN_VALUE);
    }

    /** Nineteen digits fit 64 unsigned bits. Other text gives -1, which they never do. */
    private static long magnitude(byte[] text, int first, int end) {
        int count = ((end - first - 1) & 7) + 1;
        long magnitude = Digits.parse(text, first, count);
        long faults = magnitude;
        for (int at = first + count; at < end; at += Long.BYTES) {
            long more = Digits.parse(text, at, Long.BYTES);
            faults |= more;
            magnitude = magnitude * 100_000_000 + more;
        }
        return faults < 0 ? -1 : magnitude;
    }

    /** The value of text that {@link #isCanonical} accepted. */
    public static long parse(byte[] text, int offset, int length) {
        boolean negative = text[offset] == '-';
        long magnitude = magnitude(text, negative ? offset + 1 : offset, offset + length);
        return negative ? -magnitude : magnitude;
    }

    /** The number of bytes in the value's text. */
    public static int length(long value) {
        int length = value < 0 ? 2 : 1;
        long negated = value < 0 ? value : -value;
        for (long bound = -10; negated <= bound; bound *= 10) {
            length++;
            if (bound == -1_000_000_000_000_000_000L) {
                break;
            }
        }
        return length;
    }

    /** Writes the value's text and returns the offset after it. */
    public static int write(long value, byte[] target, int offset) {
        int end = offset + length(value);
        int at = end;
        long rest = value < 0 ? value : -value;
        do {
            long quotient = rest / 10;
            target[--at] = (byte) ('0' + (quotient * 10 - rest));
            rest = quotient;
        } while (rest != 0);
        if (value < 0) {
            target[offset] = '-';
        }
        return end;
    }
}
