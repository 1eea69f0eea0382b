package io.rdbkit.encodings.internal;

import io.rdbkit.encodings.ZiplistCursor;

/** Appends ziplist entries in the form that Redis gives them. {@link ZiplistCursor} has the layout. */
public final class ZiplistWriter extends EntryWriter {
    int lastOffset;

    @Override
    public void start() {
        size = ZiplistFormat.HEADER_SIZE;
        lastOffset = size;
        count = 0;
    }

    @Override
    public void addInteger(long value) {
        reserve(0);
        size = ZiplistFormat.putInteger(array, beginEntry(), value);
    }

    @Override
    void addString(byte[] text, int offset, int length) {
        reserve(length);
        int dataOffset = ZiplistFormat.putStringTag(array, beginEntry(), length);
        Endian.copyLoosely(text, offset, array, dataOffset, length);
        size = dataOffset + length;
    }

    private int beginEntry() {
        int previousSize = size - lastOffset;
        lastOffset = size;
        count++;
        return ZiplistFormat.putPreviousSize(array, size, previousSize);
    }

    @Override
    int lastDataEnd() {
        return size;
    }

    @Override
    public void finish() {
        array[size++] = (byte) 0xFF;
        ZiplistFormat.putHeader(array, size, lastOffset, count);
    }
}
