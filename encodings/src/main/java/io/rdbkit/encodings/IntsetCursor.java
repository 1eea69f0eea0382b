package io.rdbkit.encodings;

import io.rdbkit.encodings.internal.Endian;

/**
 * A cursor on an intset, the small set of integers.
 *
 * <pre>
 * intset  width:32 count:32  integer...      (little-endian; width 2, 4 or 8; strictly ascending)
 *
 * 02000000 02000000  ffff 6627     {-1, 10086}
 * </pre>
 */
public final class IntsetCursor extends EntryCursor {
    private static final int HEADER_SIZE = 8;

    /** Makes a cursor that has no entries until it is {@linkplain #reset reset}. */
    public IntsetCursor() {
        isInteger = true;
    }

    @Override
    int readHeader(int length) {
        if (length < HEADER_SIZE) {
            throw damage(start, "an intset of at least 8 bytes", length + " bytes");
        }
        int width = Endian.getIntLe(array, start);
        if (width != 2 && width != 4 && width != 8) {
            throw damage(start, "an intset's width of 2, 4 or 8", Integer.toUnsignedString(width));
        }
        long count = Integer.toUnsignedLong(Endian.getIntLe(array, start + 4));
        if (count * width != length - HEADER_SIZE) {
            throw damage(
                    start + 4,
                    "a count that fills " + (length - HEADER_SIZE) + " bytes",
                    count + " integers of " + width + " bytes");
        }
        dataLength = width;
        declaredCount = (int) count;
        end = start + length;
        return HEADER_SIZE;
    }

    @Override
    public boolean next() {
        int at = nextOffset;
        if (at == end) {
            return false;
        }
        long value = Endian.getSignedLe(array, at, dataLength);
        if (visited > 0 && value <= integer) {
            throw damage(at, "an integer above " + integer, Long.toString(value));
        }
        integer = value;
        entryOffset = at;
        dataOffset = at;
        nextOffset = at + dataLength;
        visited++;
        return true;
    }
}
