package io.rdbkit.reader.decode;

import io.rdbkit.encodings.internal.Digits;

/**
 * Parses a score such as {@code 673.28999999999996}. Servers before 7.2 print seventeen digits, which lie so near
 * their double that the general parser often gives up on them and takes its slow path.
 */
final class PlainDecimal {
    /** That many fit a long, and ten to that power is an exact double. */
    private static final int MAX_DIGITS = 18;

    private static final double[] POWERS_OF_TEN = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18
    };

    /** Far wider than the correction's own rounding error. */
    private static final double DOUBT = 0x1p-30;

    private PlainDecimal() {}

    /** The nearest double, or NaN unless the text is a few digits round a point and the rounding is beyond doubt. */
    static double parse(byte[] text, int offset, int length) {
        int end = offset + length;
        int first = length > 0 && text[offset] == '-' ? offset + 1 : offset;
        if (end - first < 2 || end - first > MAX_DIGITS + 1) {
            return Double.NaN;
        }
        long digits = 0;
        int at = first;
        for (; at < end && text[at] >= '0' && text[at] <= '9'; at++) {
            digits = 10 * digits + (text[at] - '0');
        }
        if (at == end || text[at++] != '.') {
            return Double.NaN;
        }
        int scale = end - at;
        while (at < end) {
            int count = Math.min(end - at, Long.BYTES);
            long more = Digits.parse(text, at, count);
            if (more < 0) {
                return Double.NaN;
            }
            digits = digits * (long) POWERS_OF_TEN[count] + more;
            at += count;
        }
        double magnitude = divide(digits, POWERS_OF_TEN[scale]);
        return first > offset ? -magnitude : magnitude;
    }

    /** Divides in doubles, then corrects by the remainder, which the fused operation gives exactly. */
    private static double divide(long digits, double power) {
        double rounded = (double) digits;
        double quotient = rounded / power;
        double correction = (Math.fma(-quotient, power, rounded) + (double) (digits - (long) rounded)) / power;
        double result = quotient + correction * (1 - DOUBT);
        return result == quotient + correction * (1 + DOUBT) ? result : Double.NaN;
    }
}
