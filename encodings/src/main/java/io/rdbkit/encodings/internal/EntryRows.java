package io.rdbkit.encodings.internal;

import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.encodings.ListpackCursor;
import io.rdbkit.encodings.ZiplistCursor;

/**
 * The fast way to the entries of a ziplist or a listpack in a form that is the same for both: a row of four words each.
 * A string's row is its length and then its bytes, padded with zeros. An integer's is -1, its value, and zeros.
 *
 * <p>It checks only that the entries end where they should. At a longer string than a row holds, or at anything wrong,
 * it gives up and leaves the structure to its cursor.
 */
public final class EntryRows {
    public static final int ROW_WORDS = 4;

    /** How many bytes of a string its row holds. */
    public static final int MAX_LENGTH = 24;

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

    private EntryRows() {}

    private static void define(int at, long form) {
        int length = TagForm.dataLength(form);
        // Each entry has one byte more than its tag and data: a back length, or the size of the one before.
        TABLE[at + SIZE] = form == TagForm.OTHER || length > MAX_LENGTH ? 0 : TagForm.size(form) + 1;
        if (TagForm.isInteger(form)) {
            TABLE[at + HEAD] = -1;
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
     * Writes a row for each entry of the structure in the given range, which the cursor has just been pointed at.
     *
     * @return the offset after the rows, or -1 if it has given up, as it also does where they do not fit
     */
    public static int write(EntryCursor entries, int offset, int length, long[] rows, int rowsAt) {
        byte[] in = entries.array();
        int end = offset + length;
        if (end > in.length - MAX_LENGTH) {
            return -1;
        }
        if (entries instanceof ListpackCursor) {
            return write(in, offset + ListpackFormat.HEADER_SIZE, end - 1, 0, rows, rowsAt);
        }
        // A ziplist's entry starts a byte before its tag, unless the previous size is a wide one.
        int first = offset + ZiplistFormat.HEADER_SIZE;
        return entries instanceof ZiplistCursor ? write(in, first + 1, end, 256, rows, rowsAt) : -1;
    }

    private static int write(byte[] in, int firstTag, int end, int table, long[] rows, int rowsAt) {
        int to = rowsAt;
        int at = firstTag;
        while (at < end) {
            int form = ((table + (in[at] & 0xFF)) & 511) << 3;
            int size = (int) TABLE[form + SIZE];
            if (size == 0
                    || to > rows.length - ROW_WORDS
                    || (in[at - 1] & 0xFF) + table >= 256 + ZiplistFormat.WIDE_PREVIOUS) {
                return -1;
            }
            int unused = (int) TABLE[form + UNUSED_BITS];
            rows[to] = TABLE[form + HEAD];
            rows[to + 1] =
                    (Endian.getLongLe(in, at + 1) << unused >> unused & TABLE[form + MASKS]) + TABLE[form + BASE];
            rows[to + 2] = Endian.getLongLe(in, at + 9) & TABLE[form + MASKS + 1];
            rows[to + 3] = Endian.getLongLe(in, at + 17) & TABLE[form + MASKS + 2];
            to += ROW_WORDS;
            at += size;
        }
        return at == end ? to : -1;
    }
}
