package io.rdbkit.encodings;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.TagForm;
import java.util.HexFormat;
import java.util.Objects;

/**
 * Walks a packed structure front to back and validates it on the way. It allocates nothing and never reads outside
 * the structure. Once {@link #next()} has returned false, the whole structure is known to be sound.
 *
 * <p>A cursor borrows the array and is re-pointed with {@link #reset}. It is not thread-safe.
 */
public abstract sealed class EntryCursor permits IntsetCursor, ListpackCursor, ZiplistCursor, ZipmapCursor {
    static final int END_MARK = 0xFF;
    static final int UNKNOWN_COUNT = -1;

    byte[] array = {};
    int start;

    /** Where the entries end: the end mark, in the structures that have one. */
    int end;

    int entryOffset;
    int nextOffset;
    int dataOffset;
    int dataLength;
    boolean isInteger;
    long integer;
    int declaredCount;
    int visited;

    EntryCursor() {}

    /**
     * Points the cursor before the first entry of the structure in the given range.
     *
     * @throws EncodingException if the header or the end mark is wrong
     */
    public final void reset(byte[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        this.array = array;
        start = offset;
        visited = 0;
        // Should the header be refused, next() has nothing to read.
        end = offset;
        nextOffset = offset;
        entryOffset = offset;
        declaredCount = UNKNOWN_COUNT;
        nextOffset = offset + readHeader(length);
        entryOffset = nextOffset;
    }

    /** Checks the header, sets {@link #end} and {@link #declaredCount}, and returns the header's size. */
    abstract int readHeader(int length);

    /**
     * Moves to the next entry, or returns false at the end.
     *
     * @throws EncodingException if that entry is damaged, or if the header turns out to be wrong
     */
    public abstract boolean next();

    /** Whether the entry is stored as an integer. */
    public final boolean isInteger() {
        return isInteger;
    }

    /** The value of an entry that {@linkplain #isInteger() is an integer}. */
    public final long integer() {
        return integer;
    }

    /** The array that the cursor was pointed at. */
    public final byte[] array() {
        return array;
    }

    /** Where in the array the entry's data starts: a string's bytes, or those of an integer after its tag. */
    public final int dataOffset() {
        return dataOffset;
    }

    /** How many bytes of data the entry has. An integer that lives in its tag has none. */
    public final int dataLength() {
        return dataLength;
    }

    /** Where in the array the entry starts. */
    public final int entryOffset() {
        return entryOffset;
    }

    /** The entry's size in bytes, with all its fields. */
    public final int entrySize() {
        return nextOffset - entryOffset;
    }

    /** The number of entries that the header claims, or -1 where it says to count them by walking. */
    public final int declaredCount() {
        return declaredCount;
    }

    /** Checks what ziplists and listpacks share: a total size first, a 16-bit count and an end mark. */
    final int readSizedHeader(String name, int length, int headerSize) {
        if (length <= headerSize) {
            throw damage(start, "a " + name + " of at least " + (headerSize + 1) + " bytes", length + " bytes");
        }
        int declaredSize = Endian.getIntLe(array, start);
        if (declaredSize != length) {
            throw damage(start, "the " + name + "'s size, " + length, Integer.toUnsignedString(declaredSize));
        }
        readEndMark(name, length);
        int count = Endian.getShortLe(array, start + headerSize - 2) & 0xFFFF;
        declaredCount = count == 0xFFFF ? UNKNOWN_COUNT : count;
        return headerSize;
    }

    final void readEndMark(String name, int length) {
        int last = start + length - 1;
        if (array[last] != (byte) END_MARK) {
            throw badByte(last, "the " + name + "'s end mark 0xff");
        }
        end = last;
    }

    final void checkCount(int countOffset) {
        if (declaredCount != UNKNOWN_COUNT && declaredCount != visited) {
            throw damage(start + countOffset, "the entry count, " + visited, Integer.toString(declaredCount));
        }
    }

    /** Takes the entry whose tag is at this offset and has a {@link TagForm}, and returns where its data ends. */
    final int take(long form, int tagOffset) {
        int dataEnd = tagOffset + TagForm.size(form);
        if (TagForm.size(form) > end - tagOffset) {
            throw overrun(tagOffset, TagForm.size(form));
        }
        dataLength = TagForm.dataLength(form);
        dataOffset = dataEnd - dataLength;
        isInteger = TagForm.isInteger(form);
        integer = TagForm.integer(form, array, tagOffset);
        return dataEnd;
    }

    /** Takes a string, and returns where it ends. */
    final int takeString(int at, int length) {
        require(at, length);
        dataOffset = at;
        dataLength = length;
        isInteger = false;
        return at + length;
    }

    /** Refuses a field of {@code size} bytes, taken as unsigned, that would run from {@code at} past the entries. */
    final void require(int at, int size) {
        if (size < 0 || size > end - at) {
            throw overrun(at, size);
        }
    }

    private EncodingException overrun(int at, int size) {
        return damage(
                entryOffset,
                "an entry within the " + (end - entryOffset) + " bytes that are left",
                "one of at least " + (at - entryOffset + Integer.toUnsignedLong(size)));
    }

    final EncodingException badByte(int at, String expected) {
        return damage(at, expected, "0x" + HexFormat.of().toHexDigits(array[at]));
    }

    final EncodingException damage(int at, String expected, String found) {
        return new EncodingException(at - start, expected, found);
    }
}
