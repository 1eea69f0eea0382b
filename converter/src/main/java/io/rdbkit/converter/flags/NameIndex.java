package io.rdbkit.converter.flags;

import io.rdbkit.converter.spill.EntrySorter;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.buffer.SpillFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/**
 * The names in a list, of any number, as sorted keyed hashes. A long list stays on disk, with only the first hash of
 * each block in memory, so that finding a name takes one read. Several threads may search at once.
 */
public final class NameIndex implements Closeable {
    // An entry is the two longs of a name's hash, and then the number of its line.
    private static final int ENTRY_BYTES = 3 * Long.BYTES;
    private static final int BLOCK_ENTRIES = 64;
    private static final int MAX_BYTES_IN_MEMORY = 3 << 20;
    private static final int SORT_BYTES = 4 << 20;

    /** What one thread needs for a search. If it referred to the index, a thread that lives on would keep that too. */
    private static final class Searcher {
        final KeyedHash ownHash;
        final byte[] block = new byte[BLOCK_ENTRIES * ENTRY_BYTES];

        Searcher(KeyedHash hash) {
            ownHash = hash.fork();
        }
    }

    private final KeyedHash hash = KeyedHash.withRandomKey();
    private final SpillFile file = new SpillFile();
    private final OutputBuffer entries = new OutputBuffer(file, MAX_BYTES_IN_MEMORY);
    private long[] blockStarts = new long[16];
    private int blockCount;
    private long entryCount;

    /** The lines that hold a name. Only the first of several with the same name counts. */
    private final BitSet named = new BitSet();

    /** A bit for each line whose name has been searched for. */
    private final AtomicLongArray found;

    @SuppressWarnings("ThreadLocalUsage") // Each index has a hash key of its own.
    private final ThreadLocal<Searcher> searchers = ThreadLocal.withInitial(() -> new Searcher(hash));

    /** Reads the list to its end. */
    public NameIndex(InputStream text, String sourceName) throws IOException {
        try (EntrySorter sorter = new EntrySorter(3, SORT_BYTES)) {
            NameLines lines = new NameLines(sourceName, (name, length, line, isTidied) -> {
                hash.begin().add(name, 0, length).end();
                sorter.add(hash.high(), hash.low(), line << 1 | (isTidied ? 1 : 0));
                // A blank line may not have been meant as the empty name, so it is never missed.
                named.set(Math.toIntExact(line), length > 0);
            });
            lines.read(text);
            found = new AtomicLongArray((int) (lines.lineCount() / Long.SIZE + 1));
            store(sorter, lines.needsTidying());
        }
    }

    private void store(EntrySorter sorted, boolean takesTidied) throws IOException {
        long lastLow = 0;
        long lastHigh = 0;
        while (sorted.next()) {
            long line = sorted.get(2) >>> 1;
            if ((sorted.get(2) & 1) != 0 && !takesTidied) {
                continue;
            }
            if (entryCount > 0 && sorted.get(0) == lastHigh && sorted.get(1) == lastLow) {
                named.clear((int) line);
                continue;
            }
            lastHigh = sorted.get(0);
            lastLow = sorted.get(1);
            append(lastHigh, lastLow, line);
        }
        if (file.size() > 0) {
            entries.flush();
        }
    }

    private void append(long high, long low, long line) throws IOException {
        if (entryCount++ % BLOCK_ENTRIES == 0) {
            if (blockCount == blockStarts.length) {
                blockStarts = Arrays.copyOf(blockStarts, 2 * blockCount);
            }
            blockStarts[blockCount++] = high;
        }
        byte[] array = entries.reserve(ENTRY_BYTES);
        Endian.putLongLe(array, entries.size(), high);
        Endian.putLongLe(array, entries.size() + Long.BYTES, low);
        Endian.putLongLe(array, entries.size() + 2 * Long.BYTES, line);
        entries.setSize(entries.size() + ENTRY_BYTES);
    }

    /** Whether the list has this name, which is in memory. */
    public boolean contains(ByteView name) throws IOException {
        Searcher searcher = searchers.get();
        KeyedHash wanted = searcher.ownHash;
        wanted.begin().add(name.array(), name.offset(), (int) name.length()).end();
        int position = Arrays.binarySearch(blockStarts, 0, blockCount, wanted.high());
        // A hash whose first long starts a block may also end the block before.
        return position >= 0
                ? search(position, searcher) || search(position - 1, searcher)
                : search(-position - 2, searcher);
    }

    private boolean search(int blockNumber, Searcher searcher) throws IOException {
        if (blockNumber < 0) {
            return false;
        }
        KeyedHash wanted = searcher.ownHash;
        long start = (long) blockNumber * searcher.block.length;
        int length = (int) Math.min(searcher.block.length, entryCount * ENTRY_BYTES - start);
        if (file.size() == 0) {
            return search(entries.array(), (int) start, length, wanted);
        }
        file.open(start, start + length).readNBytes(searcher.block, 0, length);
        return search(searcher.block, 0, length, wanted);
    }

    private boolean search(byte[] block, int from, int length, KeyedHash wanted) {
        for (int at = from; at < from + length; at += ENTRY_BYTES) {
            if (Endian.getLongLe(block, at) == wanted.high()
                    && Endian.getLongLe(block, at + Long.BYTES) == wanted.low()) {
                long line = Endian.getLongLe(block, at + 2 * Long.BYTES);
                found.accumulateAndGet((int) (line / Long.SIZE), 1L << line, (bits, bit) -> bits | bit);
                return true;
            }
        }
        return false;
    }

    public long size() {
        return named.cardinality();
    }

    /** The numbers of the lines whose names have not been searched for. */
    public IntStream unmatchedLines() {
        return named.stream().filter(line -> (found.get(line / Long.SIZE) & 1L << line) == 0);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
