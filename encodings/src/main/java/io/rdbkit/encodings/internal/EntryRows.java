package io.rdbkit.encodings.internal;

import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.ListpackCursor;
import io.rdbkit.encodings.ZiplistCursor;

/**
 * The fast way to the entries of a ziplist or a listpack in a form that is the same for both: a row of four words each.
 * A string's row is its length and then its bytes, padded with zeros. An integer's is -1, its value, and zeros.
 *
 * <p>It refuses nothing: at a longer string than a row holds, or at anything wrong, it gives up and leaves the structure
 * to its cursor.
 */
public final class EntryRows {
    public static final int ROW_WORDS = 4;

    /** How many bytes of a string its row holds. */
    public static final int MAX_LENGTH = 24;

    /** The first word of an integer's row. */
    public static final long INTEGER = -1;

    private static final int MAX_COUNT = 4096;

    // For each tag of a listpack and then of a ziplist, a table has these numbers. The size is 0 where it gives up.
    private static final int SIZE = 0;
    private static final int HEAD = 1;
    private static final int UNUSED_BITS = 2;
    private static final int BASE = 3;
    private static final int MASKS = 4;
    private static final long[] TABLE = new long[2 * 256 * 8];

    static {
        for (int tag = 0; tag < 256; tag++) {
            define(8 * tag, TagForm.inListpack((byte) tag));
            define(8 * (256 + tag), TagForm.inZiplist((byte) tag));
        }
    }

    private long[] words = {};
    private int count;
    private int lastSize;

    public EntryRows() {}

    private static void define(int at, long form) {
        int length = TagForm.dataLength(form);
        // Each entry has one byte more than its tag and data: a back length, or the size of the one before.
        TABLE[at + SIZE] = form == TagForm.OTHER || length > MAX_LENGTH ? 0 : TagForm.size(form) + 1;
        if (TagForm.isInteger(form)) {
            TABLE[at + HEAD] = INTEGER;
            TABLE[at + UNUSED_BITS] = Long.SIZE - (long) Byte.SIZE * TagForm.width(form);
            TABLE[at + BASE] = TagForm.base(form);
            TABLE[at + MASKS] = TagForm.mask(form);
        } else {
            TABLE[at + HEAD] = length;
            for (int word = 0; word < ROW_WORDS - 1; word++) {
                TABLE[at + MASKS + word] = maskOfFirst(length - Long.BYTES * word);
            }
        }
    }

    /** The mask for so many of a word's first bytes: none below 1, and all from 8. */
    public static long maskOfFirst(int byteCount) {
        return byteCount <= 0 ? 0 : -1L >>> (Long.SIZE - Byte.SIZE * Math.min(byteCount, Long.BYTES));
    }

    /**
     * Reads the structure in the given range, which the cursor has just been pointed at, and leaves the cursor as it is.
     *
     * @return false if it has given up. Otherwise the cursor too would find the structure sound
     */
    public boolean read(EntryCursor entries, int offset, int length) {
        byte[] in = entries.array();
        int end = offset + length;
        count = entries.declaredCount();
        if (count < 1 || count > MAX_COUNT || end > in.length - MAX_LENGTH) {
            return false;
        }
        if (words.length < ROW_WORDS * count) {
            words = new long[2 * ROW_WORDS * Integer.highestOneBit(count)];
        }
        if (entries instanceof ListpackCursor) {
            int first = offset + ListpackFormat.HEADER_SIZE;
            return readRows(in, first, end - 1, 0, in[first - 1]) == end - 1 && in[end - 2] == lastSize - 1;
        }
        int first = offset + ZiplistFormat.HEADER_SIZE + 1;
        return entries instanceof ZiplistCursor
                && readRows(in, first, end, 1, 0) == end
                && Endian.getIntLe(in, offset + 4) == length - 1 - lastSize;
    }

    /**
     * Returns where a further tag would be, or -1. In both formats the byte before a tag gives the size of the entry
     * before: all of it in a ziplist, and less that very byte in a listpack.
     */
    private int readRows(byte[] in, int firstTag, int end, int isZiplist, int firstByteBefore) {
        long[] rows = words;
        int at = firstTag;
        int byteBefore = firstByteBefore;
        for (int to = 0, rowsEnd = ROW_WORDS * count; to != rowsEnd; to += ROW_WORDS) {
            if (at >= end || in[at - 1] != byteBefore) {
                return -1;
            }
            int form = (((isZiplist << 8) + (in[at] & 0xFF)) & 511) << 3;
            int size = (int) TABLE[form + SIZE];
            if (size == 0) {
                return -1;
            }
            int unused = (int) TABLE[form + UNUSED_BITS];
            rows[to] = TABLE[form + HEAD];
            rows[to + 1] =
                    ((Endian.getLongLe(in, at + 1) << unused >> unused) & TABLE[form + MASKS]) + TABLE[form + BASE];
            rows[to + 2] = Endian.getLongLe(in, at + 9) & TABLE[form + MASKS + 1];
            rows[to + 3] = Endian.getLongLe(in, at + 17) & TABLE[form + MASKS + 2];
            byteBefore = size - 1 + isZiplist;
            at += size;
        }
        lastSize = byteBefore + 1 - isZiplist;
        return at;
    }

    /** The number of rows that were read last. */
    public int count() {
        return count;
    }

    /** Those rows, one after another, borrowed until the next are read. */
    public long[] words() {
        return words;
    }
}
