package io.rdbkit.encodings.internal;

/** Writes the fields of a listpack entry. Each method returns the offset after what it wrote. */
public final class ListpackFormat {
    public static final int HEADER_SIZE = 6;

    /** The smallest tag and data on whose back length servers disagree. */
    public static final int SMALLEST_DISPUTED_BODY = 16383;

    private ListpackFormat() {}

    public static int putHeader(byte[] target, int byteCount, int count) {
        Endian.putIntLe(target, 0, byteCount);
        Endian.putShortLe(target, 4, Math.min(count, 0xFFFF));
        return HEADER_SIZE;
    }

    /** Whether servers disagree on the back length after a tag and data of this size. */
    public static boolean isDisputed(int bodySize) {
        return bodySize == SMALLEST_DISPUTED_BODY || bodySize == 2097151 || bodySize == 268435455;
    }

    /** Whether a string of this length makes an entry of a disputed size. */
    public static boolean isDisputedString(int length) {
        return isDisputed(length + 5);
    }

    /** Writes a whole integer entry. It may touch ten bytes, whatever the entry's size. */
    public static int putInteger(byte[] target, int at, long value) {
        if (value >= 0 && value <= 127) {
            Endian.putShortLe(target, at, (int) value | (1 << 8));
            return at + 2;
        }
        int bits = 65 - Long.numberOfLeadingZeros(value ^ (value >> 63));
        if (bits <= 13) {
            target[at] = (byte) (0xC0 | ((value >> 8) & 0x1F));
            target[at + 1] = (byte) value;
            target[at + 2] = 2;
            return at + 3;
        }
        int width = bits <= 32 ? (bits + 7) >> 3 : 8;
        target[at] = (byte) (0xEF + Math.min(width, 5));
        Endian.putLongLe(target, at + 1, value);
        target[at + 1 + width] = (byte) (1 + width);
        return at + 2 + width;
    }

    public static int putStringTag(byte[] target, int at, int length) {
        if (length < 64) {
            target[at] = (byte) (0x80 | length);
            return at + 1;
        }
        if (length < 4096) {
            target[at] = (byte) (0xE0 | (length >> 8));
            target[at + 1] = (byte) length;
            return at + 2;
        }
        target[at] = (byte) 0xF0;
        Endian.putIntLe(target, at + 1, length);
        return at + 5;
    }

    public static int backLengthSize(int bodySize, boolean wide) {
        int narrow = (38 - Integer.numberOfLeadingZeros(bodySize)) / 7;
        return wide && isDisputed(bodySize) ? narrow + 1 : narrow;
    }

    public static int putBackLength(byte[] target, int at, int bodySize, boolean wide) {
        int width = backLengthSize(bodySize, wide);
        for (int i = 0; i < width; i++) {
            target[at + i] = backLengthByte(bodySize, width, i);
        }
        return at + width;
    }

    /** Byte {@code index} of a back length that is {@code width} bytes wide. */
    public static byte backLengthByte(int bodySize, int width, int index) {
        int group = (bodySize >>> (7 * (width - 1 - index))) & 0x7F;
        return (byte) (index == 0 ? group : group | 0x80);
    }
}
