package io.rdbkit.converter.encode;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.rdbkit.encodings.internal.Digits;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.decode.Scores;

/** A score in the fewest digits that read back as the same bits, whatever its encoding and the JDK. */
public final class ScoreText {
    /** The room that any score needs. */
    public static final int MAX_LENGTH = 32;

    private static final int SCALE = 1_000_000;

    private ScoreText() {}

    /** Whether the text is a word, or a zero whose sign many JSON readers drop. */
    public static boolean isSpecial(double score) {
        return !Double.isFinite(score) || Double.doubleToRawLongBits(score) == Long.MIN_VALUE;
    }

    /** Whether the text is that of an integer. */
    static boolean isWhole(double score) {
        return Math.abs(score) < 0x1p53 && (double) (long) score == score && !isSpecial(score);
    }

    /** Writes the text and returns the offset after it. */
    public static int write(double score, byte[] target, int at) {
        if (isSpecial(score)) {
            return write(Scores.format(score), target, at);
        }
        if (isWhole(score)) {
            return Digits.write((long) score, target, at);
        }
        double magnitude = Math.abs(score);
        // Both operands are exact, so the division rounds as a parser would; and fifteen digits name one double only.
        long scaled = (long) (magnitude * SCALE + 0.5);
        if (magnitude >= 1e9 || (double) scaled / SCALE != magnitude) {
            return write(NumberOutput.toString(score, true), target, at);
        }
        target[at] = '-';
        int point = Digits.write(scaled / SCALE, target, score < 0 ? at + 1 : at);
        // The fraction is the last six of eight digits, and the point replaces the one before them.
        long fraction = Digits.eight(scaled % SCALE) >>> 8;
        Endian.putLongLe(target, point, fraction | Digits.ZEROS);
        target[point] = '.';
        return point + Long.BYTES - (Long.numberOfLeadingZeros(fraction) >> 3);
    }

    private static int write(String text, byte[] target, int at) {
        for (int i = 0; i < text.length(); i++) {
            target[at + i] = (byte) text.charAt(i);
        }
        return at + text.length();
    }
}
