package io.rdbkit.encodings;

import io.rdbkit.encodings.internal.Endian;

/**
 * A cursor on a zipmap, the small hash of Redis 2.4 and before. Its entries alternate between field and value.
 *
 * <pre>
 * zipmap  count:8  pair...  FF                            (count of pairs; 254 or more: walk)
 * pair    size field  size spare-count:8 value spare      (size: one byte under 254, else FE and 32 bits LE)
 *
 * 01  01 61  02 01 6869 00  ff     {"a": "hi"}, with one spare byte
 * </pre>
 */
public final class ZipmapCursor extends EntryCursor {
    /** Makes a cursor that has no entries until it is {@linkplain #reset reset}. */
    public ZipmapCursor() {}

    @Override
    int readHeader(int length) {
        if (length < 2) {
            throw damage(start, "a zipmap of at least 2 bytes", length + " bytes");
        }
        readEndMark("zipmap", length);
        int pairs = array[start] & 0xFF;
        declaredCount = pairs >= 254 ? UNKNOWN_COUNT : 2 * pairs;
        return 1;
    }

    @Override
    public boolean next() {
        boolean isValue = visited % 2 == 1;
        int at = nextOffset;
        if (at == end && !isValue) {
            checkCount(0);
            return false;
        }
        entryOffset = at;
        int length = array[at++] & 0xFF;
        if (length == END_MARK) {
            throw damage(entryOffset, isValue ? "a zipmap value" : "a zipmap field", "an end mark");
        }
        if (length == 254) {
            require(at, 4);
            length = Endian.getIntLe(array, at);
            at += 4;
        }
        int spare = isValue ? array[at++] & 0xFF : 0;
        require(at, length);
        require(at + length, spare);
        dataOffset = at;
        dataLength = length;
        nextOffset = at + length + spare;
        visited++;
        return true;
    }

    /** How many unused bytes follow the data. They may hold the end of an earlier value. */
    public int spareLength() {
        return nextOffset - dataOffset - dataLength;
    }
}
