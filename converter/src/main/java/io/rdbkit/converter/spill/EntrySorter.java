package io.rdbkit.converter.spill;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.buffer.SpillFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * Sorts any number of entries by their first long, in fixed memory. Equal ones keep their order. Add them all, then
 * call {@link #next()} until it returns false. It is not thread-safe.
 */
public final class EntrySorter implements Closeable {
    private static final int MAX_MERGED_RUNS = 256;
    private static final int WRITE_BUFFER_SIZE = 64 * 1024;

    private record Run(EntryReader reader, long start) {}

    private final Entries entries;
    private final int width;
    private final int readBufferSize;
    private final long[] current;
    private final PriorityQueue<Run> merging = new PriorityQueue<>(
            Comparator.<Run>comparingLong(run -> run.reader.entry[0]).thenComparingLong(Run::start));
    private SpillFile file = new SpillFile();

    /** The size in bytes of each sorted run in the file but the last. */
    private long runSize;

    private long[] sorted = {};
    private int position = -1;

    /** Takes entries of {@code width} longs, and uses at most about three times {@code memoryBytes}. */
    public EntrySorter(int width, int memoryBytes) {
        this.width = width;
        entries = new Entries(width, memoryBytes);
        readBufferSize = memoryBytes / MAX_MERGED_RUNS;
        runSize = (long) entries.capacity() * width * Long.BYTES;
        current = new long[width];
    }

    /** Adds a copy of the entry. */
    public void add(long... entry) throws IOException {
        if (position >= 0) {
            throw new IllegalStateException("the entries are being read");
        }
        if (entries.isFull()) {
            writeRun();
        }
        entries.append(entry, 0);
    }

    /** Moves to the next entry in ascending order, or returns false after the last. */
    public boolean next() throws IOException {
        if (position < 0) {
            position = 0;
            beginReading();
        }
        if (position < entries.length()) {
            System.arraycopy(sorted, position, current, 0, width);
            position += width;
            return true;
        }
        return nextMerged();
    }

    /** One of the current entry's longs. */
    public long get(int index) {
        return current[index];
    }

    private void beginReading() throws IOException {
        if (file.size() == 0) {
            sortInMemory();
            return;
        }
        writeRun();
        for (; file.size() > runSize * MAX_MERGED_RUNS; runSize *= MAX_MERGED_RUNS) {
            try (SpillFile shorterRuns = file) {
                file = new SpillFile();
                OutputBuffer out = new OutputBuffer(file, WRITE_BUFFER_SIZE);
                for (long start = 0; start < shorterRuns.size(); start += runSize * MAX_MERGED_RUNS) {
                    for (beginMerge(shorterRuns, start); nextMerged(); ) {
                        write(current, width, out);
                    }
                }
                out.flush();
            }
        }
        beginMerge(file, 0);
    }

    private void beginMerge(SpillFile runs, long from) throws IOException {
        long end = Math.min(runs.size(), from + runSize * MAX_MERGED_RUNS);
        for (long start = from; start < end; start += runSize) {
            EntryReader reader = new EntryReader(width, readBufferSize);
            reader.open(runs, start, Math.min(end, start + runSize));
            if (reader.next()) {
                merging.add(new Run(reader, start));
            }
        }
    }

    private boolean nextMerged() throws IOException {
        Run run = merging.poll();
        if (run == null) {
            return false;
        }
        System.arraycopy(run.reader.entry, 0, current, 0, width);
        if (run.reader.next()) {
            merging.add(run);
        }
        return true;
    }

    private void writeRun() throws IOException {
        sortInMemory();
        OutputBuffer out = new OutputBuffer(file, WRITE_BUFFER_SIZE);
        write(sorted, entries.length(), out);
        out.flush();
        entries.clear();
    }

    private static void write(long[] words, int length, OutputBuffer out) throws IOException {
        for (int at = 0; at < length; at++) {
            Endian.putLongLe(out.reserve(Long.BYTES), out.size(), words[at]);
            out.setSize(out.size() + Long.BYTES);
        }
    }

    /** A radix sort into {@link #sorted}, a byte at a time, which passes over the bytes that all entries share. */
    private void sortInMemory() {
        int length = entries.length();
        long[] from = entries.array();
        if (sorted.length < length) {
            sorted = new long[length];
        }
        long[] to = sorted;
        long varying = 0;
        for (int at = 0; at < length; at += width) {
            varying |= from[at] ^ from[0];
        }
        for (int shift = 0; shift < Long.SIZE; shift += 8) {
            if (((varying >>> shift) & 0xFF) != 0) {
                distribute(from, to, length, shift);
                long[] filled = to;
                to = from;
                from = filled;
            }
        }
        System.arraycopy(from, 0, sorted, 0, length);
    }

    private void distribute(long[] from, long[] to, int length, int shift) {
        int[] next = new int[257];
        for (int at = 0; at < length; at += width) {
            next[digit(from[at], shift) + 1] += width;
        }
        for (int digit = 1; digit < next.length; digit++) {
            next[digit] += next[digit - 1];
        }
        for (int at = 0; at < length; at += width) {
            int digit = digit(from[at], shift);
            System.arraycopy(from, at, to, next[digit], width);
            next[digit] += width;
        }
    }

    private static int digit(long key, int shift) {
        return (int) ((key ^ Long.MIN_VALUE) >>> shift) & 0xFF;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
