package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.converter.spill.EntrySorter;
import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import java.io.Closeable;
import java.io.IOException;

/** Of the records that share a name, picks the least doubtful, or else the first. A server refuses a repeat. */
final class RepeatedKeys implements Closeable {
    private static final int OFFSET_BITS = 56;

    private final KeyedHash hash = KeyedHash.withRandomKey();
    private final HashGroups names = new HashGroups(3, HashGroups.DEFAULT_MEMORY_BYTES);
    private final EntrySorter losers = new EntrySorter(1, 1 << 20);
    private long nextLoser = -1;

    void add(int database, byte[] name, int from, int length, long offset, int doubts) throws IOException {
        hash.begin().add(database).add(name, from, length).end();
        names.add(hash, (long) doubts << OFFSET_BITS | offset);
    }

    /** Picks the losers, once every name has been added. */
    void settle() throws IOException {
        names.drain((first, firstAt, later, laterAt) -> {
            long loser = Math.max(first[firstAt + 2], later[laterAt + 2]);
            first[firstAt + 2] = Math.min(first[firstAt + 2], later[laterAt + 2]);
            losers.add(loser & ((1L << OFFSET_BITS) - 1));
        });
    }

    /** Whether the record at {@code offset} gives way to another. Ask in ascending order. */
    boolean isLoser(long offset) throws IOException {
        while (nextLoser < offset) {
            nextLoser = losers.next() ? losers.get(0) : Long.MAX_VALUE;
        }
        return nextLoser == offset;
    }

    @Override
    public void close() throws IOException {
        try (losers) {
            names.close();
        }
    }
}
