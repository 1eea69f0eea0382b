package io.rdbkit.converter.spill;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Brings together entries that have the same {@link KeyedHash}, however many there are, in fixed memory: the way to
 * find repeats and to join. An entry is a few longs, of which the first two are the hash.
 *
 * <p>Within a group, entries come in the order in which they were added. The order of the groups depends on the
 * hash's key, so pass what you find through an {@link EntrySorter}, or keep its minimum. It is not thread-safe.
 */
public final class HashGroups implements Closeable {
    /** Enough for tens of millions of entries to be written only once. */
    public static final int DEFAULT_MEMORY_BYTES = 4 << 20;

    private static final int MAX_DEPTH = Long.SIZE / Partitions.BITS - 1;

    /** Hears of the groups. The arrays are borrowed. */
    public interface Visitor {
        /** An entry has the hash of an earlier one. What is written after the first's hash stays there. */
        void repeat(long[] first, int firstAt, long[] later, int laterAt) throws IOException;

        /** A group's first entry, after all its repeats, if it has any. */
        default void group(long[] first, int firstAt) throws IOException {}
    }

    private final Entries entries;
    private final int memoryBytes;
    private final int depth;
    private @Nullable Partitions partitions;
    private long spilledCount;

    /** Open addressing: one more than where each distinct entry is, or 0. */
    private int[] slots = {};

    private int mask;

    /** Takes entries of {@code width} longs, and uses at most about three times {@code memoryBytes}. */
    public HashGroups(int width, int memoryBytes) {
        this(width, memoryBytes, 0);
    }

    private HashGroups(int width, int memoryBytes, int depth) {
        entries = new Entries(width, memoryBytes);
        this.memoryBytes = memoryBytes;
        this.depth = depth;
    }

    /** Adds an entry of width 3: the hash that has just ended, and one number. */
    public void add(KeyedHash hash, long number) throws IOException {
        makeRoom();
        int at = entries.append();
        long[] array = entries.array();
        array[at] = hash.high();
        array[at + 1] = hash.low();
        array[at + 2] = number;
    }

    public void add(long[] array, int at) throws IOException {
        makeRoom();
        entries.append(array, at);
    }

    public void addAll(Entries batch) throws IOException {
        for (int at = 0; at < batch.length(); at += batch.width()) {
            add(batch.array(), at);
        }
    }

    private void makeRoom() throws IOException {
        if (entries.isFull()) {
            if (partitions == null) {
                partitions = new Partitions(entries.width(), depth);
            }
            spilledCount += entries.count();
            partitions.write(entries);
        }
    }

    /** Visits everything that was added, and leaves this empty for more. */
    public void drain(Visitor visitor) throws IOException {
        drain(visitor, Long.MAX_VALUE);
    }

    private void drain(Visitor visitor, long maxGroupCount) throws IOException {
        try {
            if (partitions == null) {
                int length = entries.length();
                long[] array = entries.array();
                beginTable(entries.count());
                // In place: a distinct entry only ever moves towards the front.
                for (int at = 0; at < length; at += entries.width()) {
                    insert(array, at, visitor);
                }
                endTable(visitor);
            } else {
                drainPartitions(partitions, visitor, Math.min(maxGroupCount, spilledCount + entries.count()));
            }
        } finally {
            close();
        }
    }

    private void drainPartitions(Partitions spilled, Visitor visitor, long maxGroupCount) throws IOException {
        spilled.write(entries);
        spilled.endWriting();
        // Groups spread evenly, so a partition with far more entries than its share has repeats, which take no room.
        long share = maxGroupCount / Partitions.COUNT;
        long maxShare = share + 8 * (long) Math.sqrt((double) share) + 32;
        try (HashGroups finer = new HashGroups(entries.width(), memoryBytes, depth + 1)) {
            for (int partition = 0; partition < Partitions.COUNT; partition++) {
                long groupCount = Math.min(maxShare, spilled.entryCount(partition));
                if (groupCount > entries.capacity() && depth < MAX_DEPTH) {
                    spilled.read(partition, entry -> finer.add(entry, 0));
                    finer.drain(visitor, groupCount);
                } else {
                    beginTable((int) groupCount);
                    spilled.read(partition, entry -> insert(entry, 0, visitor));
                    endTable(visitor);
                }
            }
        }
    }

    private void beginTable(int groupCount) {
        int size = Integer.highestOneBit(groupCount + groupCount / 2 + 1) << 1;
        if (slots.length < size) {
            slots = new int[size];
        } else {
            Arrays.fill(slots, 0, size, 0);
        }
        mask = size - 1;
        entries.clear();
    }

    private void insert(long[] array, int at, Visitor visitor) throws IOException {
        long[] distinct = entries.array();
        long high = array[at];
        long low = array[at + 1];
        int slot = (int) low & mask;
        for (int found; (found = slots[slot] - 1) >= 0; slot = (slot + 1) & mask) {
            if (distinct[found] == high && distinct[found + 1] == low) {
                visitor.repeat(distinct, found, array, at);
                return;
            }
        }
        if (entries.length() == mask * entries.width()) {
            throw new IllegalStateException("the entries do not start with an evenly spread hash");
        }
        slots[slot] = entries.length() + 1;
        entries.append(array, at);
    }

    private void endTable(Visitor visitor) throws IOException {
        for (int at = 0; at < entries.length(); at += entries.width()) {
            visitor.group(entries.array(), at);
        }
    }

    /** Forgets the entries and deletes any temporary file. More may be added afterwards. */
    @Override
    public void close() throws IOException {
        entries.clear();
        Partitions spilled = partitions;
        if (spilled != null) {
            partitions = null;
            spilledCount = 0;
            spilled.close();
        }
    }
}
