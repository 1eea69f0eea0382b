package io.rdbkit.converter.spill;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.buffer.SpillFile;
import java.io.Closeable;
import java.io.IOException;

/**
 * Entries in a temporary file, which can be read back by nine bits of their hash, in the order in which they came.
 *
 * <pre>
 * file  run...                                 (all of one size but the last, so memory holds no index)
 * run   start:32 (513 times)  entry...         (the entries by partition; where each partition starts, and the end)
 * </pre>
 */
final class Partitions implements Closeable {
    static final int BITS = 9;
    static final int COUNT = 1 << BITS;
    private static final int HEADER_SIZE = (COUNT + 1) * Integer.BYTES;

    /** Takes the entries of a partition. */
    interface Sink {
        void accept(long[] entry) throws IOException;
    }

    private final SpillFile file = new SpillFile();
    private final int shift;
    private final EntryReader reader;
    private final long[] entryCounts = new long[COUNT];
    private byte[] run = {};
    private long runSize;

    /** Each {@code depth} divides by the next bits from the top. */
    Partitions(int width, int depth) {
        shift = Long.SIZE - BITS * (depth + 1);
        reader = new EntryReader(width, 16 * 1024);
    }

    /** Moves the entries to the file. Each call but the last must bring as many as the first. */
    void write(Entries entries) throws IOException {
        long[] array = entries.array();
        int width = entries.width();
        int size = HEADER_SIZE + entries.length() * Long.BYTES;
        if (runSize == 0) {
            runSize = size;
            run = new byte[size];
        }
        int[] next = new int[COUNT + 1];
        for (int at = 0; at < entries.length(); at += width) {
            next[partitionOf(array[at])]++;
        }
        for (int partition = 0, start = HEADER_SIZE; partition <= COUNT; partition++) {
            int count = next[partition];
            next[partition] = start;
            Endian.putIntLe(run, partition * Integer.BYTES, start);
            start += count * width * Long.BYTES;
            entryCounts[partition % COUNT] += count;
        }
        for (int at = 0; at < entries.length(); at += width) {
            int partition = partitionOf(array[at]);
            int to = next[partition];
            for (int i = 0; i < width; i++, to += Long.BYTES) {
                Endian.putLongLe(run, to, array[at + i]);
            }
            next[partition] = to;
        }
        file.write(run, 0, size);
        entries.clear();
    }

    /** Frees the memory that writing needs. */
    void endWriting() {
        run = new byte[0];
    }

    long entryCount(int partition) {
        return entryCounts[partition];
    }

    void read(int partition, Sink sink) throws IOException {
        byte[] bounds = new byte[2 * Integer.BYTES];
        for (long start = 0; start < file.size() && entryCounts[partition] > 0; start += runSize) {
            long boundsAt = start + (long) partition * Integer.BYTES;
            file.open(boundsAt, boundsAt + bounds.length).readNBytes(bounds, 0, bounds.length);
            reader.open(file, start + Endian.getIntLe(bounds, 0), start + Endian.getIntLe(bounds, Integer.BYTES));
            while (reader.next()) {
                sink.accept(reader.entry);
            }
        }
    }

    private int partitionOf(long hash) {
        return (int) (hash >>> shift) & (COUNT - 1);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
