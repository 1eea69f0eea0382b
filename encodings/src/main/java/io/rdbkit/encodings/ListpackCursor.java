package io.rdbkit.encodings;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.ListpackFormat;
import io.rdbkit.encodings.internal.TagForm;

/**
 * A cursor on a listpack, the packed list of Redis 7 and Valkey, and of streams since Redis 5.
 *
 * <pre>
 * listpack  size:32 count:16  entry...  FF      (little-endian; count 65535: walk)
 * entry     tag  data  back-length              (the size of tag and data, 7 bits a byte, highest first)
 *
 * 0xxxxxxx                                0 to 127
 * 110xxxxx y                              -4096 to 4095
 * F1 | F2 | F3 | F4                       little-endian integer of 16, 24, 32 or 64 bits
 * 10llllll | 1110llll l | F0 + 4 bytes    string with a 6-, 12- or little-endian 32-bit length
 *
 * 0e000000 0200  81 61 02  f1 6627 03  ff     ["a", 10086]
 * </pre>
 *
 * <p>Servers disagree on the back length after a tag and data of exactly 16383, 2097151 or 268435455 bytes: older
 * ones write it a byte wider than needed. This cursor reads both forms.
 */
public final class ListpackCursor extends EntryCursor {
    /** Makes a cursor that has no entries until it is {@linkplain #reset reset}. */
    public ListpackCursor() {}

    @Override
    int readHeader(int length) {
        return readSizedHeader("listpack", length, ListpackFormat.HEADER_SIZE);
    }

    @Override
    public boolean next() {
        if (nextOffset == end) {
            checkCount(4);
            return false;
        }
        decode(nextOffset);
        visited++;
        return true;
    }

    /** Decodes the entry at {@code start}, which is before the end mark. */
    void decode(int entryStart) {
        entryOffset = entryStart;
        long form = TagForm.inListpack(array[entryStart]);
        int at = form == TagForm.OTHER ? takeLongString(entryStart) : take(form, entryStart);
        int bodySize = at - entryStart;
        // The end mark is negative as a byte, so it never passes for a short back length.
        nextOffset = array[at] == bodySize ? at + 1 : skipLongBackLength(at, bodySize);
    }

    /** Whether the entry has the back length that is a byte wider than needed, as older servers write it. */
    public boolean hasWideBackLength() {
        return array[dataOffset + dataLength] == 0;
    }

    private int takeLongString(int tagOffset) {
        int tag = array[tagOffset] & 0xFF;
        if (tag < 0xF0) {
            // At worst this reads the end mark, and the entry is then refused.
            return takeString(tagOffset + 2, ((tag & 0x0F) << 8) | (array[tagOffset + 1] & 0xFF));
        }
        if (tag != 0xF0) {
            throw badByte(tagOffset, "a listpack entry's tag");
        }
        require(tagOffset + 1, 4);
        return takeString(tagOffset + 5, Endian.getIntLe(array, tagOffset + 1));
    }

    private int skipLongBackLength(int at, int bodySize) {
        int width = ListpackFormat.backLengthSize(bodySize, array[at] == 0);
        require(at, width);
        for (int i = 0; i < width; i++) {
            if (array[at + i] != ListpackFormat.backLengthByte(bodySize, width, i)) {
                throw badByte(at + i, "a back length of " + bodySize);
            }
        }
        return at + width;
    }
}
