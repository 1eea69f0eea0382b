package io.rdbkit.inspector.text.export;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Digits;

/** A stream ID as Redis writes it, with no object made for it. */
public final class StreamIdText {
    public static final int MAX_LENGTH = 2 * Decimal.MAX_LENGTH + 1;

    private StreamIdText() {}

    /** Writes the text and returns the offset after it. */
    public static int write(long millis, long sequence, byte[] target, int at) {
        int dash = writeUnsigned(millis, target, at);
        target[dash] = '-';
        return writeUnsigned(sequence, target, dash + 1);
    }

    public static int writeUnsigned(long value, byte[] target, int at) {
        if (value >= 0) {
            return Digits.write(value, target, at);
        }
        return Decimal.write(
                Long.remainderUnsigned(value, 10), target, Decimal.write(Long.divideUnsigned(value, 10), target, at));
    }
}
