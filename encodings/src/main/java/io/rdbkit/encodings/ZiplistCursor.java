package io.rdbkit.encodings;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.TagForm;
import io.rdbkit.encodings.internal.ZiplistFormat;

/**
 * A cursor on a ziplist, the packed list of Redis 2.2 to 6.2.
 *
 * <pre>
 * ziplist  size:32 last-entry-offset:32 count:16  entry...  FF     (little-endian; count 65535: walk)
 * entry    previous-size  tag  data                                (one byte under 254, else FE and 32 bits)
 *
 * 00pppppp | 01pppppp q | 80 + 4 bytes    string with a 6-, 14- or 32-bit big-endian length
 * FE | C0 | F0 | D0 | E0                  little-endian integer of 8, 16, 24, 32 or 64 bits
 * F1 to FD                                0 to 12
 *
 * 12000000 0d000000 0200  00 01 61  03 c0 6627  ff     ["a", 10086]
 * </pre>
 */
public final class ZiplistCursor extends EntryCursor {
    private int tagOffset;
    private int previousSize;

    /** Makes a cursor that has no entries until it is {@linkplain #reset reset}. */
    public ZiplistCursor() {}

    @Override
    int readHeader(int length) {
        readSizedHeader("ziplist", length, ZiplistFormat.HEADER_SIZE);
        int lastOffset = Endian.getIntLe(array, start + 4);
        if (lastOffset < 0 || lastOffset >= length) {
            throw damage(start + 4, "the last entry's offset, under " + length, Integer.toUnsignedString(lastOffset));
        }
        return ZiplistFormat.HEADER_SIZE;
    }

    @Override
    public boolean next() {
        int at = nextOffset;
        if (at == end) {
            checkHeaderAtEnd();
            return false;
        }
        int actualPreviousSize = at - entryOffset;
        decode(at);
        if (previousSize != actualPreviousSize) {
            throw damage(
                    at, "the previous entry's size, " + actualPreviousSize, Integer.toUnsignedString(previousSize));
        }
        visited++;
        return true;
    }

    /** Decodes the entry at {@code at}, which is before the end mark, without regard to its neighbours. */
    void decode(int at) {
        byte[] bytes = array;
        entryOffset = at;
        int previous = bytes[at++] & 0xFF;
        if (previous >= ZiplistFormat.WIDE_PREVIOUS) {
            previous = readWidePreviousSize(at);
            at += 4;
        }
        previousSize = previous;
        tagOffset = at;
        // At worst this reads the end mark, which is no valid tag.
        long form = TagForm.inZiplist(bytes[at]);
        nextOffset = form == TagForm.OTHER ? takeLongString(at + 1) : take(form, at);
    }

    /** Where in the array the entry's tag is, which is also where its previous-size field ends. */
    public int tagOffset() {
        return tagOffset;
    }

    /** The size of the entry before this one, as this one records it. */
    public int previousSize() {
        return previousSize;
    }

    private int readWidePreviousSize(int at) {
        if (array[at - 1] == (byte) END_MARK) {
            throw damage(at - 1, "a ziplist entry", "an end mark before the end");
        }
        require(at, 4);
        return Endian.getIntLe(array, at);
    }

    private int takeLongString(int afterTag) {
        int tag = array[tagOffset] & 0xFF;
        if (tag >= 0xC0) {
            throw badByte(tagOffset, "a ziplist entry's tag");
        }
        if (tag < 0x80) {
            require(afterTag, 1);
            return takeString(afterTag + 1, ((tag & 0x3F) << 8) | (array[afterTag] & 0xFF));
        }
        require(afterTag, 4); // Servers ignore the low six bits of this tag.
        return takeString(afterTag + 4, Endian.getIntBe(array, afterTag));
    }

    private void checkHeaderAtEnd() {
        if (visited > 0 && Endian.getIntLe(array, start + 4) != entryOffset - start) {
            throw damage(
                    start + 4,
                    "the last entry's offset, " + (entryOffset - start),
                    Integer.toString(Endian.getIntLe(array, start + 4)));
        }
        checkCount(8);
    }
}
