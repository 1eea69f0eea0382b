package io.rdbkit.inspector.text.search;

import io.rdbkit.inspector.SearchHit;
import java.util.Arrays;

/** Finds runs of Base64 anywhere in a layer, in the standard or the URL-safe alphabet, and searches what they stand for. */
final class Base64Runs {
    /** Shorter runs are mostly words. Seven characters hold five bytes. */
    private static final int MIN_RUN = 7;

    /** A run this long can hold a zlib stream, and so a pattern of any length. */
    private static final int MIN_COMPRESSED_RUN = 16;

    /** A run this long may have other text glued to its start, as in a URL's path, so it is tried from each of four starts. */
    private static final int MIN_GLUED_RUN = 20;

    /** Mail and PEM break their lines after at least this many characters. */
    private static final int MIN_WRAPPED_LINE = 60;

    private static final byte[] DIGITS = new byte[256];

    static {
        Arrays.fill(DIGITS, (byte) -1);
        String alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
        for (int digit = 0; digit < alphabet.length(); digit++) {
            DIGITS[alphabet.charAt(digit)] = (byte) digit;
        }
        DIGITS['-'] = DIGITS['+'];
        DIGITS['_'] = DIGITS['/'];
    }

    final Layer inner;
    private final Layer layer;
    private final int minRun;
    private byte[] decoded = {};

    Base64Runs(Layer layer) {
        this.layer = layer;
        inner = layer.newInner(true);
        long shortestMatch = (layer.search.patterns.minLength() * 4L + 2) / 3;
        minRun = (int) Math.max(MIN_RUN, Math.min(MIN_COMPRESSED_RUN, shortestMatch));
    }

    void search() {
        Piece piece = layer.piece;
        byte[] bytes = piece.bytes;
        for (int start = piece.from; piece.to - start >= minRun && !layer.search.isDone(); ) {
            // Looking backwards from where the shortest run would end passes over most text unread.
            int at = start + minRun - 1;
            while (at >= start && isRunByte(bytes[at])) {
                at--;
            }
            if (at >= start) {
                start = at + 1;
                continue;
            }
            int end = endOfRun(bytes, start, piece.to);
            for (int skipped = 0;
                    skipped < (end - start < MIN_GLUED_RUN ? 1 : 4) && !layer.search.isDone();
                    skipped++) {
                searchRun(start + skipped, end);
            }
            start = end;
        }
    }

    /** JSON may write a slash with a backslash before it. */
    private static boolean isRunByte(byte b) {
        return DIGITS[b & 0xFF] >= 0 || b == '\\';
    }

    private static int endOfRun(byte[] bytes, int start, int to) {
        int lineStart = start;
        int at = start;
        while (at < to) {
            if (DIGITS[bytes[at] & 0xFF] >= 0 || (bytes[at] == '\\' && at + 1 < to && bytes[at + 1] == '/')) {
                at++;
                continue;
            }
            int next = afterLineBreak(bytes, at, to);
            if (next == at || at - lineStart < MIN_WRAPPED_LINE) {
                break;
            }
            at = next;
            lineStart = next;
        }
        return Math.max(at, start + 1);
    }

    /** Passes over a line break, be it a real one or one escaped as in JSON. */
    private static int afterLineBreak(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to && at - from < 4) {
            if (bytes[at] == '\r' || bytes[at] == '\n') {
                at++;
            } else if (bytes[at] == '\\' && at + 1 < to && (bytes[at + 1] == 'r' || bytes[at + 1] == 'n')) {
                at += 2;
            } else {
                break;
            }
        }
        return at;
    }

    private void searchRun(int start, int end) {
        Piece piece = layer.piece;
        byte[] bytes = piece.bytes;
        if (decoded.length < end - start) {
            decoded = new byte[Math.max(end - start, 1024)];
        }
        int length = 0;
        int bits = 0;
        int bitCount = 0;
        for (int at = start; at < end; at++) {
            int digit = DIGITS[bytes[at] & 0xFF];
            if (digit < 0) {
                at += bytes[at] == '\\' && at + 1 < end && bytes[at + 1] != '/' ? 1 : 0;
                continue;
            }
            bits = bits << 6 | digit;
            bitCount += 6;
            if (bitCount >= 8) {
                bitCount -= 8;
                decoded[length++] = (byte) (bits >> bitCount);
            }
        }
        layer.search.enter(SearchHit.Wrapping.BASE64, layer.position(start));
        inner.search(decoded, 0, length, piece.isFirst || start > piece.from + 3, piece.isLast || end < piece.to);
        layer.search.leave();
    }
}
