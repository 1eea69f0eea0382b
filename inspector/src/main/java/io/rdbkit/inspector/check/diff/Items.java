package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.decode.RdbString;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Takes a record's data as items, in the order {@code begin name* content* end}. Strings are borrowed. */
abstract class Items {
    private static final int SHORT_PIECE = 64;
    private static final int LONG_PIECE = 64 * 1024;
    private static final long BYTES_IN_SHORT_PIECES = 1 << 20;

    /** A list's elements, each borrowed until the next. */
    interface Members {
        @Nullable
        ByteView next() throws IOException;
    }

    static KeyedHash add(ByteView string, KeyedHash hash) throws IOException {
        return string instanceof RdbString read ? hash.add(read) : hash.add(string.open(), string.length());
    }

    abstract Items begin(ItemKind kind);

    abstract Items name(ByteView string) throws IOException;

    abstract Items name(long number);

    abstract Items content(ByteView string) throws IOException;

    abstract Items content(long number);

    abstract void end() throws IOException;

    /** Takes a list, and returns its length. Each element is named by its position. */
    long list(Members elements) throws IOException {
        long count = 0;
        for (ByteView element; (element = elements.next()) != null; ) {
            begin(ItemKind.LIST_ELEMENT).name(count++).content(element).end();
        }
        return count;
    }

    /** Takes data that is one string. */
    void string(ByteView string) throws IOException {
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
            (at == 0
                            ? begin(ItemKind.STRING_START)
                            : begin(ItemKind.STRING_PIECE).name(at))
                    .content(piece)
                    .end();
            at += size;
        } while (at < length);
    }
}
