package io.rdbkit.reader.decode;

import static java.nio.charset.StandardCharsets.US_ASCII;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.rdbkit.encodings.internal.Endian;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Doubles as the text that servers write and read. */
public final class Scores {
    private static final long EACH_BYTE = 0x0101010101010101L;

    private Scores() {}

    /** Whether the letters "nan" are anywhere in these bytes, in any case. It is far quicker than reading each score. */
    static boolean mayHoldNaN(RdbString bytes) {
        byte[] array = bytes.array();
        int at = bytes.offset();
        int end = at + (int) bytes.length();
        for (; at + 2 + Long.BYTES <= end; at += Long.BYTES) {
            // A byte of this is zero where all three letters match, once the bit for the case is masked out.
            long misses = ((Endian.getLongLe(array, at) ^ ('n' * EACH_BYTE))
                            | (Endian.getLongLe(array, at + 1) ^ ('a' * EACH_BYTE))
                            | (Endian.getLongLe(array, at + 2) ^ ('n' * EACH_BYTE)))
                    & ~(0x20 * EACH_BYTE);
            if (((misses - EACH_BYTE) & ~misses & (EACH_BYTE << 7)) != 0) {
                return true;
            }
        }
        for (; at + 2 < end; at++) {
            if ((array[at] | 0x20) == 'n' && (array[at + 1] | 0x20) == 'a' && (array[at + 2] | 0x20) == 'n') {
                return true;
            }
        }
        return false;
    }

    /**
     * Reads a decimal number, {@code inf} or {@code nan}, in any case and with an optional sign.
     *
     * @throws NumberFormatException if the text is none of them
     */
    public static double parse(byte[] text, int offset, int length) {
        double plain = PlainDecimal.parse(text, offset, length);
        return Double.isNaN(plain) ? parseAnyForm(text, offset, length) : plain;
    }

    private static double parseAnyForm(byte[] text, int offset, int length) {
        // Java's grammar would pass over control characters here, at which a server stops.
        if (length > 0 && text[offset] < ' ') {
            throw new NumberFormatException("not a score");
        }
        if (length > 0 && text[offset + length - 1] > '9') {
            String word = new String(text, offset, length, US_ASCII).toLowerCase(Locale.ROOT);
            return switch (word) {
                case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
                case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
                case "nan", "-nan", "+nan" -> Double.NaN;
                default -> throw new NumberFormatException("not a score");
            };
        }
        return JavaDoubleParser.parseDouble(text, offset, length);
    }

    /** Text that reads back as exactly the same bits, the sign of zero included. */
    public static String format(double score) {
        if (!Double.isFinite(score)) {
            return Double.isNaN(score) ? "nan" : score > 0 ? "inf" : "-inf";
        }
        if (score == 0) {
            return Double.doubleToRawLongBits(score) == 0 ? "0" : "-0";
        }
        return Math.abs(score) < 0x1p53 && score == Math.rint(score)
                ? Long.toString((long) score)
                : Double.toString(score);
    }

    /** The text that Redis gives an array element stored as a double: its fewest digits, marked as not an integer. */
    static String formatArrayElement(double number) {
        String text = !Double.isFinite(number) || number == 0 ? format(number) : shortest(number);
        return Double.isFinite(number) && !text.contains(".") && !text.contains("e") ? text + ".0" : text;
    }

    private static String shortest(double number) {
        if (Math.abs(number) <= 0x1p62 && number == Math.rint(number)) {
            return Long.toString((long) number);
        }
        BigDecimal exact = new BigDecimal(number);
        BigDecimal rounded = exact.round(new MathContext(15));
        for (int precision = 16; rounded.doubleValue() != number; precision++) {
            rounded = exact.round(new MathContext(precision));
        }
        rounded = rounded.stripTrailingZeros();
        int digitCount = rounded.precision();
        int scale = rounded.scale();
        int exponent = digitCount - scale - 1;
        if (scale <= 0 ? exponent < digitCount + 7 : scale < 7 || Math.abs(exponent) < 4) {
            return rounded.toPlainString();
        }
        return rounded.scaleByPowerOfTen(-exponent).toPlainString() + (exponent < 0 ? "e" : "e+") + exponent;
    }
}
