package io.rdbkit.encodings.internal;

/** Writes the fields of a ziplist. Each method returns the offset after what it wrote. */
public final class ZiplistFormat {
    public static final int HEADER_SIZE = 10;

    /** The first byte of a five-byte previous size, and the smallest size that needs one. */
    public static final int WIDE_PREVIOUS = 0xFE;

    private ZiplistFormat() {}

    public static int putHeader(byte[] target, int byteCount, int lastOffset, int count) {
        Endian.putIntLe(target, 0, byteCount);
        Endian.putIntLe(target, 4, lastOffset);
        Endian.putShortLe(target, 8, Math.min(count, 0xFFFF));
        return HEADER_SIZE;
    }

    public static int putPreviousSize(byte[] target, int at, int previousSize) {
        if (previousSize < WIDE_PREVIOUS) {
            target[at] = (byte) previousSize;
            return at + 1;
        }
        target[at] = (byte) WIDE_PREVIOUS;
        Endian.putIntLe(target, at + 1, previousSize);
        return at + 5;
    }

    /** Writes an integer's tag and data. It may touch nine bytes, whatever their size. */
    public static int putInteger(byte[] target, int at, long value) {
        if (value >= 0 && value <= 12) {
            target[at] = (byte) (0xF1 + value);
            return at + 1;
        }
        int width = (72 - Long.numberOfLeadingZeros(value ^ (value >> 63))) >> 3;
        // The tags for widths of 1, 2, 3, 4 and more bytes, from the low end.
        target[at] = (byte) (0xE0E0E0E0D0F0C0FEL >>> (8 * (width - 1)));
        Endian.putLongLe(target, at + 1, value);
        return at + 1 + (width <= 4 ? width : 8);
    }

    public static int putStringTag(byte[] target, int at, int length) {
        if (length < 64) {
            target[at] = (byte) length;
            return at + 1;
        }
        if (length < 16384) {
            target[at] = (byte) (0x40 | (length >> 8));
            target[at + 1] = (byte) length;
            return at + 2;
        }
        target[at] = (byte) 0x80;
        Endian.putIntBe(target, at + 1, length);
        return at + 5;
    }
}
