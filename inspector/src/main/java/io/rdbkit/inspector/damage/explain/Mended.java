package io.rdbkit.inspector.damage.explain;

import io.rdbkit.encodings.EncodingException;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.decode.Packing;
import java.util.Arrays;

/** A cursor refuses a structure whose size or end mark is wrong. This gets at the entries of one all the same. */
final class Mended {
    private Mended() {}

    /** A cursor on a copy of the range that has an end mark after it and a header to suit. */
    static EntryCursor cursorOn(Packing packing, byte[] array, int start, int length) {
        EntryCursor entries = packing.newCursor();
        if (packing != Packing.INTSET && length + 1 >= packing.emptySize()) {
            byte[] copy = Arrays.copyOfRange(array, start, start + length + 1);
            copy[length] = (byte) 0xFF;
            if (packing != Packing.ZIPMAP) {
                Endian.putIntLe(copy, 0, copy.length);
            }
            if (packing == Packing.ZIPLIST) {
                Endian.putIntLe(copy, 4, 0);
            }
            entries.reset(copy, 0, copy.length);
        }
        return entries;
    }

    /** Moves to the next entry, or returns false if there is no sound one. */
    static boolean next(EntryCursor entries) {
        try {
            return entries.next();
        } catch (EncodingException endOfSoundPart) {
            return false;
        }
    }
}
