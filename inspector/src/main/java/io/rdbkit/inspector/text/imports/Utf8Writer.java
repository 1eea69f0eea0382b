package io.rdbkit.inspector.text.imports;

import io.rdbkit.reader.buffer.OutputBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;

/** Encodes one string after another, piece by piece, and notices half a surrogate pair, which stands for no bytes. */
final class Utf8Writer extends Writer {
    private static final int SLICE = 4096;

    private OutputBuffer out = new OutputBuffer(OutputStream.nullOutputStream(), SLICE);
    private char highSurrogate;
    private boolean isMalformed;

    /** Starts a string. */
    Utf8Writer begin(OutputBuffer target) {
        out = target;
        return this;
    }

    @Override
    public void write(char[] chars, int offset, int length) throws IOException {
        for (int from = offset, end = offset + length; from < end; from += SLICE) {
            int to = Math.min(end, from + SLICE);
            byte[] array = out.reserve(3 * (to - from) + 1);
            int at = out.size();
            for (int i = from; i < to; i++) {
                if (chars[i] < 0x80 && highSurrogate == 0) {
                    array[at++] = (byte) chars[i];
                } else {
                    at = encode(chars[i], array, at);
                }
            }
            out.setSize(at);
        }
    }

    private int encode(char c, byte[] array, int at) {
        char high = highSurrogate;
        highSurrogate = Character.isHighSurrogate(c) ? c : 0;
        isMalformed |= (high != 0) != Character.isLowSurrogate(c);
        if (highSurrogate != 0 || isMalformed) {
            return at;
        }
        return put(high == 0 ? c : Character.toCodePoint(high, c), array, at);
    }

    /** Writes a code point, and returns the offset after it. */
    static int put(int codePoint, byte[] array, int at) {
        if (codePoint < 0x80) {
            array[at] = (byte) codePoint;
            return at + 1;
        }
        int size = codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
        array[at] = (byte) (0xFF00 >> size | codePoint >> (6 * (size - 1)));
        for (int i = 1; i < size; i++) {
            array[at + i] = (byte) (0x80 | ((codePoint >> (6 * (size - 1 - i))) & 0x3F));
        }
        return at + size;
    }

    /** Ends a string, and says whether it was well-formed. */
    boolean end() {
        boolean wasSound = !isMalformed && highSurrogate == 0;
        isMalformed = false;
        highSurrogate = 0;
        return wasSound;
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
