package io.rdbkit.converter.encode;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.decode.RdbString;
import java.io.IOException;
import java.util.Arrays;

/** Copies of a few strings, numbered from 0 and kept end to end in one array that is used again. */
final class StringRow {
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    /** Room after the last string, so that strings can be copied and hashed a word at a time. */
    private static final int SLACK = 24;

    private byte[] bytes = new byte[256];

    /** String {@code i} lies between {@code bounds[i]} and {@code bounds[i + 1]}. */
    private int[] bounds = new int[32];

    private int count;

    void clear() {
        count = 0;
    }

    int count() {
        return count;
    }

    int byteCount() {
        return bounds[count];
    }

    /** The caller keeps the strings' total under {@link EntryWriter#MAX_BYTE_COUNT}. */
    void add(ByteView string) throws IOException {
        int start = bounds[count];
        int length = (int) string.length();
        if (length > bytes.length - start - SLACK) {
            bytes = Arrays.copyOf(bytes, start + length + SLACK + start / 2);
        }
        if (string.isInMemory()) {
            Endian.copyLoosely(string.array(), string.offset(), bytes, start, length);
        } else {
            string.open().readNBytes(bytes, start, length);
        }
        if (++count == bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * count);
        }
        bounds[count] = start + length;
    }

    int compare(int index, StringRow other, int otherIndex) {
        return Arrays.compareUnsigned(
                bytes,
                bounds[index],
                bounds[index + 1],
                other.bytes,
                other.bounds[otherIndex],
                other.bounds[otherIndex + 1]);
    }

    /** A quick hash, which anyone can make collide. */
    int hash(int index) {
        long hash = 0;
        int at = bounds[index];
        for (; at < bounds[index + 1] - Long.BYTES; at += Long.BYTES) {
            hash = (hash ^ Endian.getLongLe(bytes, at)) * MULTIPLIER;
            hash ^= hash >>> Integer.SIZE;
        }
        // Shifting drops the bytes that lie beyond the string.
        long last = at == bounds[index + 1] ? 0 : Endian.getLongLe(bytes, at) << (8 * (at - bounds[index + 1]));
        hash ^= last ^ (last >>> Integer.SIZE);
        return (int) ((hash * MULTIPLIER) >>> Integer.SIZE);
    }

    /** Makes {@code view} stand for a string until the next is added. */
    RdbString lend(int index, RdbString view) {
        view.set(bytes, bounds[index], length(index));
        return view;
    }

    boolean isInteger(int index) {
        return Decimal.isCanonical(bytes, bounds[index], length(index));
    }

    long integer(int index) {
        return Decimal.parse(bytes, bounds[index], length(index));
    }

    void addTo(EntryWriter packed, int index) {
        packed.add(bytes, bounds[index], length(index));
    }

    void writeTo(RdbOutput out, int index) throws IOException {
        out.writeString(bytes, bounds[index], length(index));
    }

    private int length(int index) {
        return bounds[index + 1] - bounds[index];
    }
}
