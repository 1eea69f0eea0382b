package io.rdbkit.inspector.text.jsonl;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.encodings.internal.Endian;

/** Bytes as the inside of a JSON string. They count as text if they are well-formed UTF-8 with no NUL. */
public final class JsonText {
    static final int NOT_TEXT = -1;

    /** The most that one byte grows to. */
    static final int MAX_GROWTH = 6;

    /** How far past its result {@link #escape} may write. */
    static final int OVERRUN = 16;

    private static final long ONES = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;
    private static final byte[] HEX = "0123456789abcdef".getBytes(US_ASCII);

    /** How many backslashes go before each printable ASCII character, and -1 for other bytes. */
    private static final byte[] BACKSLASHES = new byte[256];

    static {
        for (int b = 0; b < BACKSLASHES.length; b++) {
            BACKSLASHES[b] = (byte) (b < ' ' || b > '~' ? -1 : b == '"' || b == '\\' ? 1 : 0);
        }
    }

    private JsonText() {}

    static boolean isText(byte[] bytes, int from, int to) {
        for (int at = from; at < to; ) {
            int size = bytes[at] > 0 ? 1 : sequenceLength(bytes, at, to);
            if (size == 0) {
                return false;
            }
            at += size;
        }
        return true;
    }

    /** The nearest offset up to {@code at}, which must hold a byte, that is not inside a character. */
    static int boundary(byte[] bytes, int at) {
        for (int start = at; start > at - 4; start--) {
            if ((bytes[start] & 0xC0) != 0x80) {
                return start;
            }
        }
        return at;
    }

    /** Writes the escaped text and returns the offset after it, or {@link #NOT_TEXT}. */
    static int escape(byte[] bytes, int from, int to, byte[] target, int start) {
        int at = from;
        // Most strings are plain and fit one round, which copies past their end so as not to branch on their length.
        for (; at <= bytes.length - OVERRUN; at += OVERRUN) {
            long first = Endian.getLongLe(bytes, at);
            long second = Endian.getLongLe(bytes, at + Long.BYTES);
            Endian.putLongLe(target, start + at - from, first);
            Endian.putLongLe(target, start + at - from + Long.BYTES, second);
            int plainBits = Long.numberOfTrailingZeros(specialBytes(first));
            plainBits += Long.numberOfTrailingZeros(specialBytes(second)) & -(plainBits >> 6);
            if (plainBits >> 3 >= to - at) {
                return start + to - from;
            }
            if (plainBits < 2 * Long.SIZE) {
                break;
            }
        }
        return escapeEach(bytes, at, to, target, start + at - from);
    }

    private static int escapeEach(byte[] bytes, int from, int to, byte[] target, int start) {
        int out = start;
        int at = from;
        while (true) {
            // Cached JSON has a quote every few bytes, so there is no branch on those.
            for (int backslashes; at < to && (backslashes = BACKSLASHES[bytes[at] & 0xFF]) >= 0; at++) {
                target[out] = '\\';
                out += backslashes;
                target[out++] = bytes[at];
            }
            if (at == to) {
                return out;
            }
            int size = bytes[at] > 0 ? 1 : sequenceLength(bytes, at, to);
            if (size == 0) {
                return NOT_TEXT;
            }
            out = writeCharacter(bytes, at, size, target, out);
            at += size;
        }
    }

    /** Sets the top bit of the first byte that is a quote, a backslash or not printable ASCII, and of none before. */
    public static long specialBytes(long word) {
        return ((word - ' ' * ONES)
                        | ((word ^ ('"' * ONES)) - ONES)
                        | ((word ^ ('\\' * ONES)) - ONES)
                        | (word + ONES)
                        | word)
                & HIGH_BITS;
    }

    /** The size of the character of several bytes that starts here, or 0 if none does. */
    public static int sequenceLength(byte[] bytes, int at, int to) {
        int lead = bytes[at] & 0xFF;
        int size = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
        if (size == 0 || size > to - at) {
            return 0;
        }
        for (int i = 1; i < size; i++) {
            if ((bytes[at + i] & 0xC0) != 0x80) {
                return 0;
            }
        }
        int codePoint = decode(bytes, at, size);
        boolean isOverlong = codePoint < (size == 2 ? 0x80 : size == 3 ? 0x800 : 0x10000);
        boolean isSurrogate = codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
        return isOverlong || isSurrogate || codePoint > Character.MAX_CODE_POINT ? 0 : size;
    }

    private static int decode(byte[] bytes, int at, int size) {
        int codePoint = size == 1 ? bytes[at] : bytes[at] & (0x7F >> size);
        for (int i = 1; i < size; i++) {
            codePoint = (codePoint << 6) | (bytes[at + i] & 0x3F);
        }
        return codePoint;
    }

    /** Escapes more than JSON demands: whatever could drive a terminal, reorder its text or break a line. */
    private static int writeCharacter(byte[] bytes, int at, int size, byte[] target, int out) {
        int codePoint = decode(bytes, at, size);
        int type = Character.getType(codePoint);
        if (type != Character.CONTROL
                && type != Character.FORMAT
                && type != Character.LINE_SEPARATOR
                && type != Character.PARAGRAPH_SEPARATOR) {
            System.arraycopy(bytes, at, target, out, size);
            return out + size;
        }
        if (codePoint == '\n' || codePoint == '\r' || codePoint == '\t') {
            target[out] = '\\';
            target[out + 1] = (byte) (codePoint == '\n' ? 'n' : codePoint == '\r' ? 'r' : 't');
            return out + 2;
        }
        return size < 4
                ? writeUnit(codePoint, target, out)
                : writeUnit(
                        Character.lowSurrogate(codePoint),
                        target,
                        writeUnit(Character.highSurrogate(codePoint), target, out));
    }

    private static int writeUnit(int unit, byte[] target, int out) {
        target[out] = '\\';
        target[out + 1] = 'u';
        for (int i = 0; i < 4; i++) {
            target[out + 2 + i] = HEX[(unit >> (12 - 4 * i)) & 15];
        }
        return out + 6;
    }
}
