package io.rdbkit.encodings.internal;

import io.rdbkit.encodings.IntsetCursor;
import java.util.Arrays;

/** Builds one intset after another, in a buffer that it reuses. {@link IntsetCursor} has the layout. */
public final class IntsetWriter {
    private static final int HEADER_SIZE = 2 * Integer.BYTES;

    private byte[] array = {};

    public IntsetWriter() {}

    /** Sorts the first {@code count} members, which must differ, packs them and returns the intset's size. */
    public int write(long[] members, int count) {
        Arrays.sort(members, 0, count);
        long widest = count == 0 ? 0 : Math.max(~members[0], members[count - 1]);
        int width = widest <= Short.MAX_VALUE ? Short.BYTES : widest <= Integer.MAX_VALUE ? Integer.BYTES : Long.BYTES;
        int size = HEADER_SIZE + width * count;
        if (array.length < size + Long.BYTES) {
            array = new byte[2 * size];
        }
        Endian.putIntLe(array, 0, width);
        Endian.putIntLe(array, Integer.BYTES, count);
        for (int i = 0; i < count; i++) {
            // All eight bytes are stored, and the next member overwrites those beyond the width.
            Endian.putLongLe(array, HEADER_SIZE + width * i, members[i]);
        }
        return size;
    }

    /** The buffer, borrowed until the next intset. */
    public byte[] array() {
        return array;
    }
}
