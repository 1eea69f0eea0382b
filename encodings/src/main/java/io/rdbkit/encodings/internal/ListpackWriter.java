package io.rdbkit.encodings.internal;

import io.rdbkit.encodings.ListpackCursor;

/** Appends listpack entries in the form that Redis gives them. {@link ListpackCursor} has the layout. */
public final class ListpackWriter extends EntryWriter {
    private boolean wideBackLengths;
    private boolean disputed;

    /** Chooses the back length for the three sizes on which servers disagree. The default is the narrow one. */
    public void useWideBackLengths(boolean wide) {
        wideBackLengths = wide;
    }

    @Override
    public boolean hasDisputedEntry() {
        return disputed;
    }

    @Override
    public void start() {
        size = ListpackFormat.HEADER_SIZE;
        count = 0;
        disputed = false;
    }

    @Override
    public void addInteger(long value) {
        reserve(0);
        size = ListpackFormat.putInteger(array, size, value);
        count++;
    }

    @Override
    void addString(byte[] text, int offset, int length) {
        reserve(length);
        byte[] target = array;
        int dataOffset = ListpackFormat.putStringTag(target, size, length);
        Endian.copyLoosely(text, offset, target, dataOffset, length);
        int end = dataOffset + length;
        int bodySize = end - size;
        if (bodySize < 128) {
            target[end] = (byte) bodySize;
            size = end + 1;
        } else {
            disputed |= ListpackFormat.isDisputed(bodySize);
            size = ListpackFormat.putBackLength(target, end, bodySize, wideBackLengths);
        }
        count++;
    }

    @Override
    int lastDataEnd() {
        int at = size - 1;
        while (array[at] < 0) {
            at--;
        } // Only a back length's first byte lacks the high bit.
        return at;
    }

    @Override
    public void finish() {
        array[size++] = (byte) 0xFF;
        ListpackFormat.putHeader(array, size, count);
    }
}
