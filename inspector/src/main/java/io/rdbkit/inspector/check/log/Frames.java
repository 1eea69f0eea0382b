package io.rdbkit.inspector.check.log;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a frame ends, at any offset and without reading its arguments, also where its line ends were changed.
 *
 * <p>An editor or a transfer in text mode turns CR LF into LF, or LF into CR LF, inside values as well. A frame's first
 * line shows which happened. An argument is mended only if exactly one reading of it has the stated length.
 */
final class Frames {
    /** What {@link #endOf} gives for bytes that are no frame. */
    static final long BROKEN = -1;

    /** What it gives for bytes that are a frame as far as the file goes. */
    static final long CUT = -2;

    private static final String CRLF = "\r\n";
    private static final int MAX_ANNOTATION_BYTES = 1000;
    private static final int MAX_DIGITS = 9;

    private final LogBytes bytes;
    private String lineEnd = CRLF;
    private boolean isMended;
    private long number;
    private long claimEnd;

    Frames(LogBytes bytes) {
        this.bytes = bytes;
    }

    /** The offset after the frame that starts here, or {@link #BROKEN} or {@link #CUT}. */
    long endOf(long start) throws IOException {
        return read(start, null);
    }

    /** Whether the frame that was last measured needs its line ends mended. */
    boolean isMended() {
        return isMended;
    }

    /** How far the lengths in the frame that was last measured say that its arguments go. */
    long claimEnd() {
        return claimEnd;
    }

    /** Writes the frame that was last measured, as a server wrote it. */
    void write(long start, long end, OutputStream out) throws IOException {
        if (isMended) {
            read(start, out);
        } else {
            bytes.copy(start, end, out);
        }
    }

    private long read(long start, @Nullable OutputStream out) throws IOException {
        claimEnd = start;
        int marker = bytes.at(start);
        if (marker != '*' && marker != '#') {
            return BROKEN;
        }
        long at = start + 1;
        while (at - start < MAX_ANNOTATION_BYTES && (marker == '*' ? isDigit(bytes.at(at)) : bytes.at(at) >= ' ')) {
            at++;
        }
        lineEnd = bytes.at(at) == '\n' ? "\n" : bytes.has(at, "\r\r") ? "\r\r\n" : CRLF;
        isMended = !lineEnd.equals(CRLF);
        if (marker == '#') {
            copyLine(start, at, out);
            return afterLineEnd(at);
        }
        at = readNumber(start, '*', out);
        if (at >= 0 && number == 0) {
            return BROKEN;
        }
        for (long left = number; left > 0 && at >= 0; left--) {
            at = readNumber(at, '$', out);
            at = at < 0 ? at : readArgument(at, number, left == 1, out);
        }
        return at;
    }

    private long readNumber(long start, char marker, @Nullable OutputStream out) throws IOException {
        if (bytes.at(start) != marker) {
            return start == bytes.end ? CUT : BROKEN;
        }
        number = 0;
        long at = start + 1;
        for (; isDigit(bytes.at(at)); at++) {
            if (at - start > MAX_DIGITS || (number == 0 && at > start + 1)) {
                return BROKEN;
            }
            number = 10 * number + bytes.at(at) - '0';
        }
        copyLine(start, at, out);
        return at == start + 1 && at < bytes.end ? BROKEN : afterLineEnd(at);
    }

    private long readArgument(long start, long length, boolean isLast, @Nullable OutputStream out) throws IOException {
        long plainEnd = start + length;
        claimEnd = plainEnd;
        boolean fitsPlain = lineEnd.length() <= 2 && endsArgument(plainEnd, isLast);
        if (!fitsPlain || !lineEnd.equals(CRLF)) {
            long mendedEnd = mend(start, length, null);
            if (endsArgument(mendedEnd, isLast) && !(fitsPlain && mendedEnd == plainEnd)) {
                if (fitsPlain) {
                    return BROKEN;
                }
                isMended = true;
                if (out != null) {
                    mend(start, length, out);
                    out.write(CRLF.getBytes(US_ASCII));
                }
                return afterLineEnd(mendedEnd);
            }
            // With sound line ends, an argument is whole even if damage follows it.
            if (!fitsPlain && !lineEnd.equals(CRLF)) {
                return plainEnd >= bytes.end ? CUT : BROKEN;
            }
        }
        long end = afterLineEnd(plainEnd);
        if (end >= 0) {
            copyLine(start, plainEnd, out);
        }
        return end;
    }

    /** Undoes the change of line ends until {@code length} bytes have come of it, and returns where that is. */
    private long mend(long start, long length, @Nullable OutputStream out) throws IOException {
        boolean wasShrunk = lineEnd.length() == 1;
        if (start + (wasShrunk ? length / 2 : length) > bytes.end) {
            return BROKEN;
        }
        long at = start;
        long left = length;
        for (; left > 0 && at < bytes.end; at++, left--) {
            int next = bytes.at(at);
            if (wasShrunk && next == '\n') {
                put('\r', out);
                left--;
            } else if (!wasShrunk && next == '\r' && bytes.at(at + 1) == '\n') {
                next = bytes.at(++at);
            }
            put(next, out);
        }
        return left == 0 ? at : BROKEN;
    }

    /** Whether a line ends here, and what follows is what has to come next. */
    private boolean endsArgument(long at, boolean isLast) throws IOException {
        if (at < 0 || !bytes.has(at, lineEnd)) {
            return false;
        }
        int next = bytes.at(at + lineEnd.length());
        return next == LogBytes.END || (isLast ? next == '*' || next == '#' : next == '$');
    }

    private long afterLineEnd(long at) throws IOException {
        for (int i = 0; i < lineEnd.length(); i++) {
            if (bytes.at(at + i) != lineEnd.charAt(i)) {
                return at + i >= bytes.end ? CUT : BROKEN;
            }
        }
        return at + lineEnd.length();
    }

    private void copyLine(long start, long end, @Nullable OutputStream out) throws IOException {
        if (out != null) {
            bytes.copy(start, end, out);
            out.write('\r');
            out.write('\n');
        }
    }

    private static void put(int oneByte, @Nullable OutputStream out) throws IOException {
        if (out != null) {
            out.write(oneByte);
        }
    }

    static boolean isDigit(int oneByte) {
        return oneByte >= '0' && oneByte <= '9';
    }
}
