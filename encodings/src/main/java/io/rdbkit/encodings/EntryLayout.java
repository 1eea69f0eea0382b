package io.rdbkit.encodings;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Consumer;

/** How one entry of a ziplist or listpack is stored. Its size is that of its link, its tag and its data. */
public final class EntryLayout {
    /** The form that an entry's tag selects. */
    public enum Encoding {
        /** 0 to 12, within a ziplist's tag. */
        UINT4,
        /** 0 to 127, within a listpack's tag. */
        UINT7,
        /** An 8-bit integer, in a ziplist. */
        INT8,
        /** -4096 to 4095, within a listpack's two-byte tag. */
        INT13,
        /** A 16-bit integer. */
        INT16,
        /** A 24-bit integer. */
        INT24,
        /** A 32-bit integer. */
        INT32,
        /** A 64-bit integer. */
        INT64,
        /** A string with a 6-bit length. */
        STRING6,
        /** A string with a 12-bit length, in a listpack. */
        STRING12,
        /** A string with a 14-bit length, in a ziplist. */
        STRING14,
        /** A string with a 32-bit length. */
        STRING32
    }

    private static final String ROW = "%5s %7s  %-20s %-8s %4s %3s %5s %5s  %s";
    static final String HEADINGS =
            String.format(ROW, "index", "offset", "header", "encoding", "link", "tag", "data", "size", "value");

    private final int index;
    private final int offset;
    private final byte[] header;
    private final int tagSize;
    private final int dataSize;
    private final int size;
    private final Encoding encoding;
    private final PackedValue value;

    private EntryLayout(EntryCursor entry) {
        index = entry.visited - 1;
        offset = entry.entryOffset;
        header = Arrays.copyOfRange(entry.array, offset, entry.dataOffset);
        tagSize = entry.dataOffset - (entry instanceof ZiplistCursor ziplist ? ziplist.tagOffset() : offset);
        dataSize = entry.dataLength;
        size = entry.entrySize();
        encoding = encodingOf(entry, tagSize);
        value = PackedValue.at(entry);
    }

    static void walk(EntryCursor entries, byte[] bytes, int length, Consumer<? super EntryLayout> callback) {
        entries.reset(bytes, 0, length);
        while (entries.next()) {
            callback.accept(new EntryLayout(entries));
        }
    }

    private static Encoding encodingOf(EntryCursor entry, int tagSize) {
        boolean inZiplist = entry instanceof ZiplistCursor;
        if (!entry.isInteger) {
            return switch (tagSize) {
                case 1 -> Encoding.STRING6;
                case 2 -> inZiplist ? Encoding.STRING14 : Encoding.STRING12;
                default -> Encoding.STRING32;
            };
        }
        return switch (entry.dataLength) {
            case 0 -> inZiplist ? Encoding.UINT4 : tagSize == 1 ? Encoding.UINT7 : Encoding.INT13;
            case 1 -> Encoding.INT8;
            case 2 -> Encoding.INT16;
            case 3 -> Encoding.INT24;
            case 4 -> Encoding.INT32;
            default -> Encoding.INT64;
        };
    }

    /** The entry's position, from 0. */
    public int index() {
        return index;
    }

    /** Bytes from the start of the list to the entry. */
    public int offset() {
        return offset;
    }

    /** A copy of the bytes before the data: a ziplist's previous size, and the tag. */
    public byte[] header() {
        return header.clone();
    }

    /** The form of the tag and data. */
    public Encoding encoding() {
        return encoding;
    }

    /** The bytes that let a walk go backwards: a ziplist's previous size, or a listpack's back length. */
    public int linkSize() {
        return size - tagSize - dataSize;
    }

    /** The bytes of the tag, with a string's length. */
    public int tagSize() {
        return tagSize;
    }

    /** The bytes of data. An integer that lives in its tag has none. */
    public int dataSize() {
        return dataSize;
    }

    /** All the entry's bytes. */
    public int size() {
        return size;
    }

    /** What the entry holds. */
    public PackedValue value() {
        return value;
    }

    /** The entry's row in {@link PackedList#describe()}. */
    @Override
    public String toString() {
        return String.format(
                ROW,
                index,
                offset,
                HexFormat.of().formatHex(header),
                encoding,
                linkSize(),
                tagSize,
                dataSize,
                size,
                value);
    }
}
