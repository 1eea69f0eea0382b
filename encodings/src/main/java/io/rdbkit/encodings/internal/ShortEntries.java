package io.rdbkit.encodings.internal;

import java.util.Arrays;

/**
 * The fast way between a ziplist and a listpack whose strings are all under 64 bytes. Such an entry keeps its data, and
 * only its tag and its length byte change, so a table by tag does the work without a branch on the kind of entry.
 *
 * <p>It refuses nothing: at a longer string, or at anything wrong, it gives up and leaves the structure to the cursors.
 */
final class ShortEntries {
    /** How many bytes after the source, the shifts and the largest possible result may be touched. */
    static final int SLACK = 96;

    private static final long EVERY_BYTE = 0x0101010101010101L;

    /** An entry up to this size is moved as three words. */
    private static final int SMALL_ENTRY = 24;

    // A table has three rows, BIAS, MASK and FORM, with a number for each tag. The first two tell an ordinary entry,
    // whose data can be moved as it is: add BIAS to the first eight bytes of its data, and it is ordinary if the sum
    // has
    // any bit of MASK. The others are an integer that would fit a narrower tag, text that may be an integer, and, by a
    // mask of 0, larger entries and other tags. For a string of two bytes, BIAS ends in -0x3020 and MASK is 0xF0E0:
    //
    //   "ab" is 0x6261, and 0x6261 - 0x3020 = 0x3241, which has bits of the mask: ordinary
    //   "42" is 0x3234, and 0x3234 - 0x3020 = 0x0214, which has none: it may have to become an integer
    //
    // FORM has four bytes: the entry's size, its new size, its new tag, and one that each table explains.
    private static final int BIAS = 0;
    private static final int MASK = 256;
    private static final int FORM = 512;

    /** The fourth byte marks the bits of the data that go into the new tag. */
    private static final long[] FROM_ZIPLIST = new long[3 * 256];

    /** The fourth byte says how far from the tag the data starts. */
    private static final long[] FROM_LISTPACK = new long[3 * 256];

    static {
        for (int length = 0; length < 64; length++) {
            // The first byte may be a sign, so it is from 20 to 3F. The others are from 30 to 3F.
            long mask = length == 0 || length + 2 > SMALL_ENTRY
                    ? 0
                    : 0xF0F0F0F0F0F0F0E0L & (-1L >>> (64 - 8 * Math.min(length, 8)));
            define(FROM_ZIPLIST, length, -0x3030303030303020L, mask, form(length + 2, length + 2, 0x80 | length, 0));
            define(FROM_LISTPACK, 0x80 | length, -0x3030303030303020L, mask, form(length + 2, length + 2, length, 1));
        }
        for (int value = 0; value < 128; value++) {
            if (value <= 12) {
                define(FROM_ZIPLIST, 0xF1 + value, 0, 0xFF, form(2, 2, value, 0));
            }
            define(FROM_LISTPACK, value, 1, 0xFF, value <= 12 ? form(2, 2, 0xF1 + value, 0) : form(2, 3, 0xFE, 0));
        }
        define(FROM_ZIPLIST, 0xFE, 0x80, 0x80, form(3, 2, 0, 0x7F));
        for (int tag = 0xC0; tag < 0xE0; tag++) {
            define(FROM_LISTPACK, tag, 0, 0, form(3, 0, 0, 1));
        }
        defineInteger(0xC0, 0xF1, 2, 13);
        defineInteger(0xF0, 0xF2, 3, 16);
        defineInteger(0xD0, 0xF3, 4, 24);
        defineInteger(0xE0, 0xF4, 8, 32);
    }

    private int at;
    private int to;
    private int count;

    /** The size of the last entry in the ziplist, be that the source or the result. */
    private int previousSize;

    private static void defineInteger(int ziplistTag, int listpackTag, int width, int narrowerBits) {
        long bias = 1L << (narrowerBits - 1);
        long mask = (-1L << narrowerBits) & (-1L >>> (64 - 8 * width));
        define(FROM_ZIPLIST, ziplistTag, bias, mask, form(width + 2, width + 2, listpackTag, 0));
        define(FROM_LISTPACK, listpackTag, bias, mask, form(width + 2, width + 2, ziplistTag, 1));
    }

    private static void define(long[] table, int tag, long bias, long mask, int form) {
        table[BIAS + tag] = bias;
        table[MASK + tag] = mask;
        table[FORM + tag] = form;
    }

    private static int form(int size, int newSize, int newTag, int extra) {
        return size | (newSize << 8) | (newTag << 16) | (extra << 24);
    }

    /** Adds the entries of the ziplist at offset 0 to a writer that has just started, or returns false. */
    boolean toListpack(byte[] in, int end, ListpackWriter writer, byte[] shifts) {
        begin(ZiplistFormat.HEADER_SIZE, ListpackFormat.HEADER_SIZE);
        byte[] out = writer.array;
        while (copyToListpack(in, end, out, shifts) < end) {
            int tag = in[at + 1] & 0xFF;
            int size = (int) FROM_ZIPLIST[FORM + tag] & 0xFF;
            if (size == 0 || in[at] != previousSize || (tag < 0x40 && Decimal.isCanonical(in, at + 2, tag))) {
                return false;
            }
            Arrays.fill(shifts, at, at + size, (byte) (to - 1 - at));
            if (tag < 0x40) {
                out[to] = (byte) (0x80 | tag);
                System.arraycopy(in, at + 2, out, to + 1, tag);
                to += size;
                out[to - 1] = (byte) (size - 1);
            } else {
                to = ListpackFormat.putInteger(
                        out, to, size == 2 ? tag - 0xF1 : Endian.getSignedLe(in, at + 2, size - 2));
            }
            previousSize = size;
            at += size;
            count++;
        }
        writer.size = to;
        writer.count = count;
        return at == end && Endian.getIntLe(in, 4) == at - previousSize;
    }

    /** Goes on while entries are ordinary, and returns where it stopped. A call in this loop would slow it by half. */
    private int copyToListpack(byte[] in, int end, byte[] out, byte[] shifts) {
        int from = at;
        int target = to;
        int size = previousSize;
        int copied = count;
        while (from < end) {
            int tag = in[from + 1] & 0xFF;
            long data = Endian.getLongLe(in, from + 2);
            if (((data + FROM_ZIPLIST[BIAS + tag]) & FROM_ZIPLIST[MASK + tag]) == 0 || in[from] != size) {
                break;
            }
            // The previous entry's size becomes that entry's back length, just before this one.
            long shift = ((target - 1 - from) & 0xFF) * EVERY_BYTE;
            Endian.putLongLe(shifts, from, shift);
            Endian.putLongLe(shifts, from + 8, shift);
            Endian.putLongLe(shifts, from + 16, shift);
            int form = (int) FROM_ZIPLIST[FORM + tag];
            out[target] = (byte) ((form >> 16) | ((form >> 24) & (int) data));
            Endian.putLongLe(out, target + 1, data);
            Endian.putLongLe(out, target + 9, Endian.getLongLe(in, from + 10));
            Endian.putLongLe(out, target + 17, Endian.getLongLe(in, from + 18));
            target += (form >> 8) & 0xFF;
            out[target - 1] = (byte) ((form >> 8) - 1);
            size = form & 0xFF;
            from += size;
            copied++;
        }
        at = from;
        to = target;
        previousSize = size;
        count = copied;
        return from;
    }

    /** Adds the entries of the listpack at offset 0 to a writer that has just started, or returns false. */
    boolean toZiplist(byte[] in, int end, ZiplistWriter writer, byte[] shifts) {
        begin(ListpackFormat.HEADER_SIZE, ZiplistFormat.HEADER_SIZE);
        byte[] out = writer.array;
        while (copyToZiplist(in, end, out, shifts) < end) {
            int tag = in[at] & 0xFF;
            int size = (int) FROM_LISTPACK[FORM + tag] & 0xFF;
            if (size == 0
                    || in[at + size - 1] != size - 1
                    || (tag < 0xC0 && Decimal.isCanonical(in, at + 1, size - 2))) {
                return false;
            }
            Arrays.fill(shifts, at - 1, at - 1 + size, (byte) (to + 1 - at));
            out[to] = (byte) previousSize;
            if (tag < 0xC0) {
                out[to + 1] = (byte) (size - 2);
                System.arraycopy(in, at + 1, out, to + 2, size - 2);
                previousSize = size;
            } else {
                long value = tag < 0xE0
                        ? (((long) tag << 8) | (in[at + 1] & 0xFF)) << 51 >> 51
                        : Endian.getSignedLe(in, at + 1, size - 2);
                previousSize = ZiplistFormat.putInteger(out, to + 1, value) - to;
            }
            to += previousSize;
            at += size;
            count++;
        }
        writer.size = to;
        writer.count = count;
        writer.lastOffset = to - previousSize;
        return at == end;
    }

    private int copyToZiplist(byte[] in, int end, byte[] out, byte[] shifts) {
        int from = at;
        int target = to;
        int newSize = previousSize;
        int copied = count;
        while (from < end) {
            int tag = in[from] & 0xFF;
            int form = (int) FROM_LISTPACK[FORM + tag];
            int last = (form & 0xFF) - 1;
            long data = Endian.getLongLe(in, from + (form >> 24));
            if (((data + FROM_LISTPACK[BIAS + tag]) & FROM_LISTPACK[MASK + tag]) == 0 || in[from + last] != last) {
                break;
            }
            long shift = ((target + 1 - from) & 0xFF) * EVERY_BYTE;
            Endian.putLongLe(shifts, from - 1, shift);
            Endian.putLongLe(shifts, from + 7, shift);
            Endian.putLongLe(shifts, from + 15, shift);
            Endian.putLongLe(out, target, newSize | ((form >> 8) & 0xFF00));
            Endian.putLongLe(out, target + 2, data);
            Endian.putLongLe(out, target + 10, Endian.getLongLe(in, from + 9));
            Endian.putLongLe(out, target + 18, Endian.getLongLe(in, from + 17));
            newSize = (form >> 8) & 0xFF;
            target += newSize;
            from += last + 1;
            copied++;
        }
        at = from;
        to = target;
        previousSize = newSize;
        count = copied;
        return from;
    }

    private void begin(int sourceHeaderSize, int headerSize) {
        at = sourceHeaderSize;
        to = headerSize;
        previousSize = 0;
        count = 0;
    }
}
