package io.rdbkit.replay.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** A range of an array, which is borrowed until its owner next changes. Use {@link #copy()} to keep it. */
public final class Slice implements ByteView, Comparable<Slice> {
    public static final Slice EMPTY = of(new byte[0]);

    // Secret, so that nobody can choose names that collide. No result depends on them.
    private static final long SEED = ThreadLocalRandom.current().nextLong();
    private static final long MULTIPLIER = ThreadLocalRandom.current().nextLong() | 1L << 62 | 1;

    private final byte[] array;
    private final int offset;
    private final int size;

    public Slice(byte[] array, int offset, int size) {
        this.array = array;
        this.offset = offset;
        this.size = size;
    }

    public static Slice of(byte[] array) {
        return new Slice(array, 0, array.length);
    }

    /** Borrows the bytes, or reads them where they are not in memory. */
    public static Slice of(ByteView view) throws IOException {
        return view.isInMemory()
                ? new Slice(view.array(), view.offset(), (int) view.length())
                : of(view.open().readAllBytes());
    }

    /** The number's decimal text. */
    public static Slice ofInteger(long number) {
        byte[] digits = new byte[Decimal.MAX_LENGTH];
        return new Slice(digits, 0, Decimal.write(number, digits, 0));
    }

    public int size() {
        return size;
    }

    public byte at(int index) {
        return array[offset + index];
    }

    /** The bytes from this index on. */
    public Slice from(int index) {
        return new Slice(array, offset + index, size - index);
    }

    /** The bytes before this index. */
    public Slice before(int index) {
        return new Slice(array, offset, index);
    }

    public Slice copy() {
        return of(Arrays.copyOfRange(array, offset, offset + size));
    }

    /** Copies the bytes into an array, and returns the offset after them. */
    public int copyTo(byte[] target, int at) {
        System.arraycopy(array, offset, target, at, size);
        return at + size;
    }

    /** Whether the bytes are what a server takes for a 64-bit integer. */
    public boolean isInteger() {
        return Decimal.isCanonical(array, offset, size);
    }

    public long toInteger() {
        return Decimal.parse(array, offset, size);
    }

    /** The bytes as text, one character each. */
    public String latin1() {
        return new String(array, offset, size, ISO_8859_1);
    }

    /** The first eight bytes as a little-endian number. */
    public long getLongLe() {
        return Endian.getLongLe(array, offset);
    }

    /** Overwrites the owner's first eight bytes. */
    public void putLongLe(long number) {
        Endian.putLongLe(array, offset, number);
    }

    /** A hash that differs from one process to the next. */
    public long hash() {
        long hash = mix(SEED + size);
        int at = offset;
        int end = offset + size;
        for (; at + Long.BYTES <= end; at += Long.BYTES) {
            hash = mix(hash ^ Endian.getLongLe(array, at));
        }
        long rest = 0;
        for (; at < end; at++) {
            rest = rest << 8 | (array[at] & 0xFF);
        }
        return mix(mix(hash ^ rest));
    }

    private static long mix(long word) {
        return word * MULTIPLIER ^ Math.multiplyHigh(word, MULTIPLIER);
    }

    boolean isAt(byte[] other, int at) {
        // Names that differ mostly do so in their last byte.
        return size == 0
                || (array[offset + size - 1] == other[at + size - 1]
                        && Arrays.equals(array, offset, offset + size, other, at, at + size));
    }

    @Override
    public long length() {
        return size;
    }

    @Override
    public boolean isInMemory() {
        return true;
    }

    @Override
    public byte[] array() {
        return array;
    }

    @Override
    public int offset() {
        return offset;
    }

    @Override
    public InputStream open() {
        return new ByteArrayInputStream(array, offset, size);
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        out.write(array, offset, size);
    }

    @Override
    public Bytes toBytes() {
        return Bytes.of(array, offset, size);
    }

    @Override
    public int compareTo(Slice other) {
        return Arrays.compareUnsigned(
                array, offset, offset + size, other.array, other.offset, other.offset + other.size);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Slice slice && size == slice.size && isAt(slice.array, slice.offset);
    }

    @Override
    public int hashCode() {
        return (int) hash();
    }

    @Override
    public String toString() {
        return toBytes().toString();
    }
}
