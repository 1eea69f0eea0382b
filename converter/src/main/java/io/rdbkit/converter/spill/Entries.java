package io.rdbkit.converter.spill;

import java.util.Arrays;

/** Entries of a fixed number of longs each, in one array that grows. A worker gathers a batch's entries in one. */
public final class Entries {
    private final int width;
    private final int maxLength;
    private long[] array;
    private int length;

    public Entries(int width) {
        this(width, Integer.MAX_VALUE);
    }

    /** Entries that are {@linkplain #isFull() full} at about {@code memoryBytes}. */
    Entries(int width, int memoryBytes) {
        this.width = width;
        maxLength = Math.max(2, memoryBytes / Long.BYTES / width) * width;
        array = new long[Math.min(maxLength, 64 * width)];
    }

    /** Adds an entry, and returns where its longs are to be put in the {@link #array()} that holds from now on. */
    public int append() {
        if (length == array.length) {
            array = Arrays.copyOf(array, length < maxLength ? (int) Math.min(maxLength, 4L * length) : 2 * length);
        }
        length += width;
        return length - width;
    }

    /** Adds a copy of the entry at {@code at}. */
    public void append(long[] entries, int at) {
        int to = append();
        for (int i = 0; i < width; i++) {
            array[to + i] = entries[at + i];
        }
    }

    /** Adds an amount to one of the longs of every entry, as when positions in a batch become those in a log. */
    public void addToEach(int index, long amount) {
        for (int at = index; at < length; at += width) {
            array[at] += amount;
        }
    }

    public long[] array() {
        return array;
    }

    /** How many longs of the array are in use. */
    public int length() {
        return length;
    }

    public int width() {
        return width;
    }

    public void clear() {
        length = 0;
    }

    int count() {
        return length / width;
    }

    int capacity() {
        return maxLength / width;
    }

    boolean isFull() {
        return length >= maxLength;
    }
}
