package io.rdbkit.inspector.check.diff;

import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RdbString;
import java.io.IOException;
import java.io.InputStream;

/** Takes a record's data as items, in the order {@code begin name* content* end}. Strings are borrowed. */
abstract class Items {
    private static final int SHORT_PIECE = 64;
    private static final int LONG_PIECE = 64 * 1024;
    private static final long BYTES_IN_SHORT_PIECES = 1 << 20;

    abstract Items begin(Part part);

    abstract Items name(RdbString string) throws IOException;

    abstract Items name(long number);

    abstract Items content(RdbString string) throws IOException;

    abstract Items content(long number);

    abstract void end() throws IOException;

    /** Takes a list, and returns its length. Each element is named by its position. */
    long list(Elements elements) throws IOException {
        long count = 0;
        while (elements.next()) {
            begin(Part.LIST_ELEMENT).name(count++).content(elements.member()).end();
        }
        return count;
    }

    /** Takes data that is one string. */
    void string(RdbString string) throws IOException {
        string(string.open(), string.length());
    }

    /** Takes data that is one string, here in pieces, so that a change in it has a place. */
    void string(InputStream in, long length) throws IOException {
        byte[] bytes = new byte[(int) Math.min(length, LONG_PIECE)];
        RdbString piece = new RdbString();
        long at = 0;
        do {
            int size = (int) Math.min(length - at, at < BYTES_IN_SHORT_PIECES ? SHORT_PIECE : LONG_PIECE);
            piece.set(bytes, 0, in.readNBytes(bytes, 0, size));
            (at == 0 ? begin(Part.STRING_START) : begin(Part.STRING_PIECE).name(at))
                    .content(piece)
                    .end();
            at += size;
        } while (at < length);
    }
}
