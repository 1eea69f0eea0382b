package io.rdbkit.reader.resync;

import io.rdbkit.reader.decode.RdbInput;
import java.io.IOException;

/** The part of an image that lies round the offset last asked for. */
public final class Window {
    /** The most that can be asked for at once. */
    public static final int REACH = 128 * 1024;

    /** Searches step back often, but seldom far. */
    private static final int BEHIND = 64 * 1024;

    private static final int SIZE = 512 * 1024;

    private final Image image;
    private final byte[] array;
    private long start;
    private int length;
    private long loadedByteCount;

    public Window(Image image) {
        this.image = image;
        array = new byte[(int) Math.min(SIZE, image.size())];
    }

    /** Where {@code offset} is in {@link #array()}, which then holds the next {@code count} bytes, or all there are. */
    public int indexOf(long offset, int count) throws IOException {
        if (offset < start || Math.min(offset + count, image.size()) > start + length) {
            start = Math.max(0, Math.min(offset - BEHIND, image.size() - array.length));
            length = image.open(start, image.size()).readNBytes(array, 0, array.length);
            loadedByteCount += length;
        }
        return (int) (offset - start);
    }

    /** Points a decoder's input at the bytes from an offset on, as far as {@link #REACH}. */
    void point(RdbInput in, long offset) throws IOException {
        int count = (int) Math.min(REACH, image.size() - offset);
        int index = indexOf(offset, count);
        in.pointAt(array, index, index + count, offset);
    }

    public byte[] array() {
        return array;
    }

    /** The unsigned byte at an offset, or -1 beyond the end. */
    public int byteAt(long offset) throws IOException {
        return offset < image.size() ? array[indexOf(offset, 1)] & 0xFF : -1;
    }

    long loadedByteCount() {
        return loadedByteCount;
    }
}
