package io.rdbkit.encodings.internal;

/**
 * What a tag says of its entry, packed in a long. Kinds of entry follow each other at random, so a cursor looks this up
 * in a table, where a branch on the kind would often be mispredicted.
 */
public final class TagForm {
    /** A long string's tag, or no valid one. */
    public static final long OTHER = 0;

    // The bytes: the size of tag and data, the size of the data, how many bytes to read after the tag for an
    // integer, and 1 if it is one. Then come a mask for what was read and a number to add to it, each of 16 bits
    // with a sign.

    private static final long[] LISTPACK = new long[256];
    private static final long[] ZIPLIST = new long[256];

    static {
        for (int tag = 0; tag < 0xE0; tag++) {
            LISTPACK[tag] = tag < 0x80
                    ? integerInTag(tag)
                    : tag < 0xC0 ? string(tag & 0x3F) : integerInTwoBytes(tag << 27 >> 19);
        }
        for (int tag = 0xF1; tag <= 0xF4; tag++) {
            LISTPACK[tag] = integerOfWidth(tag == 0xF4 ? 8 : tag - 0xEF);
        }
        for (int length = 0; length < 0x40; length++) {
            ZIPLIST[length] = string(length);
        }
        for (int value = 0; value <= 12; value++) {
            ZIPLIST[0xF1 + value] = integerInTag(value);
        }
        ZIPLIST[0xFE] = integerOfWidth(1);
        ZIPLIST[0xC0] = integerOfWidth(2);
        ZIPLIST[0xF0] = integerOfWidth(3);
        ZIPLIST[0xD0] = integerOfWidth(4);
        ZIPLIST[0xE0] = integerOfWidth(8);
    }

    private TagForm() {}

    public static long inListpack(byte tag) {
        return LISTPACK[tag & 0xFF];
    }

    public static long inZiplist(byte tag) {
        return ZIPLIST[tag & 0xFF];
    }

    private static long string(int length) {
        return pack(1, length, 1, 0, 0, 0);
    }

    /** An integer that is the little-endian data. */
    private static long integerOfWidth(int width) {
        return pack(1, width, width, 1, -1, 0);
    }

    private static long integerInTag(int value) {
        return pack(1, 0, 1, 1, 0, value);
    }

    /** An integer whose tag has a second byte, which is added to {@code base}. */
    private static long integerInTwoBytes(int base) {
        return pack(2, 0, 1, 1, 0xFF, base);
    }

    private static long pack(int tagSize, int dataLength, int width, int isInteger, int mask, long base) {
        return (tagSize + dataLength)
                | dataLength << 8
                | width << 16
                | isInteger << 24
                | (mask & 0xFFFFL) << 32
                | base << 48;
    }

    public static int size(long form) {
        return (int) form & 0xFF;
    }

    public static int dataLength(long form) {
        return ((int) form >> 8) & 0xFF;
    }

    public static boolean isInteger(long form) {
        return (form & 1 << 24) != 0;
    }

    /** The entry's value, or 0 for a string. The byte after the entry must be in the array too. */
    public static long integer(long form, byte[] array, int tagOffset) {
        return (Endian.getSignedLe(array, tagOffset + 1, width(form)) & mask(form)) + base(form);
    }

    static int width(long form) {
        return ((int) form >> 16) & 0xFF;
    }

    static long mask(long form) {
        return (short) (form >> 32);
    }

    static long base(long form) {
        return form >> 48;
    }
}
