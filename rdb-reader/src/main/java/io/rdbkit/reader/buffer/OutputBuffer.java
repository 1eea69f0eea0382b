package io.rdbkit.reader.buffer;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Gathers bytes in an array that grows up to a limit, and past it hands them on to an overflow stream. */
public class OutputBuffer extends OutputStream {
    private final OutputStream overflow;
    private final int limit;
    private byte[] array = new byte[256];
    private int size;

    public OutputBuffer(OutputStream overflow, int limit) {
        this.overflow = overflow;
        this.limit = limit;
    }

    /** The gathered bytes, borrowed until the next write. */
    public final byte[] array() {
        return array;
    }

    public final int size() {
        return size;
    }

    /** Makes room for {@code count} bytes at {@link #size()}, and returns the array. Follow with {@link #setSize}. */
    public final byte[] reserve(int count) throws IOException {
        if (count > array.length - size) {
            makeRoom(count);
        }
        return array;
    }

    public final void setSize(int size) {
        this.size = size;
    }

    @Override
    public final void write(int b) throws IOException {
        reserve(1)[size++] = (byte) b;
    }

    @Override
    public final void write(byte[] bytes, int offset, int length) throws IOException {
        if (length > array.length - size) {
            if (length >= limit) {
                flush();
                overflow.write(bytes, offset, length);
                return;
            }
            makeRoom(length);
        }
        System.arraycopy(bytes, offset, array, size, length);
        size += length;
    }

    /** Hands the gathered bytes to the overflow stream, without flushing that. */
    @Override
    public final void flush() throws IOException {
        if (size > 0) {
            int count = size;
            size = 0;
            overflow.write(array, 0, count);
        }
    }

    private void makeRoom(int count) throws IOException {
        if (count > limit - size) {
            flush();
        }
        if (count > array.length - size) {
            array = Arrays.copyOf(array, Math.max(size + count, (int) Math.min(limit, 2L * array.length)));
        }
    }
}
