package io.rdbkit.replay.value;

import static io.rdbkit.replay.value.Arena.NONE;

import java.util.Arrays;

/**
 * Finds a large {@link NameTable}'s entries, by open addressing. A slot is 0, or the top bits of a name's hash over its
 * entry's address plus one. A removed entry keeps its slot until its name comes back or the index is built again.
 *
 * <p>The slots lie in chunks, so the index grows in small steps and leaves no large array behind for the collector.
 */
final class MemberIndex {
    private static final int ADDRESS_BITS = 44;
    private static final long ADDRESS_MASK = (1L << ADDRESS_BITS) - 1;
    private static final int CHUNK_BITS = 13;
    private static final int CHUNK_SIZE = 1 << CHUNK_BITS;
    private static final int BATCH_SIZE = 512;

    private long[][] chunks = {};
    private int slotCount;

    /** How many more slots may be used. At 0 the index is out of date. */
    private int slotsLeft;

    boolean isCurrent() {
        return slotsLeft > 0;
    }

    void invalidate() {
        slotsLeft = 0;
    }

    /** The name's entry, which may have been removed, or {@code NONE}. */
    long find(Slice name, NameTable table) {
        return (get(slotOf(name, name.hash(), table)) & ADDRESS_MASK) - 1;
    }

    void add(Slice name, long entry, NameTable table) {
        long hash = name.hash();
        int at = slotOf(name, hash, table);
        slotsLeft -= get(at) == 0 ? 1 : 0;
        set(at, hash, entry);
    }

    /** The slot that the name has, or else the empty one that it would get. */
    private int slotOf(Slice name, long hash, NameTable table) {
        for (int at = homeOf(hash); ; at = after(at)) {
            long slot = get(at);
            if (slot == 0
                    || ((slot ^ hash) >>> ADDRESS_BITS == 0 && name.equals(table.name((slot & ADDRESS_MASK) - 1)))) {
                return at;
            }
        }
    }

    /** Indexes the table afresh. At the expected size, five eighths of the slots are used, and at most seven may be. */
    void build(NameTable table, int expectedSize) {
        resize(expectedSize * 8L / 5 + 16);
        slotsLeft = slotCount / 8 * 7 - table.size();
        long[] hashes = new long[Math.min(table.size(), BATCH_SIZE)];
        long[] entries = new long[hashes.length];
        for (long entry = table.first(); entry != NONE; ) {
            int count = 0;
            for (; entry != NONE && count < hashes.length; entry = table.next(entry)) {
                hashes[count] = table.name(entry).hash();
                entries[count++] = entry;
            }
            addNew(hashes, entries, count);
        }
    }

    private void resize(long wantedCount) {
        if (wantedCount > Integer.MAX_VALUE - CHUNK_SIZE) {
            throw new OutOfMemoryError("too many names for one table");
        }
        slotCount = (int) wantedCount;
        chunks = Arrays.copyOf(chunks, (slotCount + CHUNK_SIZE - 1) >> CHUNK_BITS);
        int chunkSize = Math.min(slotCount, CHUNK_SIZE);
        for (int chunk = 0; chunk < chunks.length; chunk++) {
            if (chunks[chunk] != null && chunks[chunk].length == chunkSize) {
                Arrays.fill(chunks[chunk], 0);
            } else {
                chunks[chunk] = new long[chunkSize];
            }
        }
    }

    private void addNew(long[] hashes, long[] entries, int count) {
        // No branch depends on these loads, so the processor fetches many slots at once and does not wait for each.
        long[] homes = new long[count];
        for (int i = 0; i < count; i++) {
            homes[i] = get(homeOf(hashes[i]));
        }
        for (int i = 0; i < count; i++) {
            int at = homes[i] == 0 ? homeOf(hashes[i]) : after(homeOf(hashes[i]));
            while (get(at) != 0) {
                at = after(at);
            }
            set(at, hashes[i], entries[i]);
        }
    }

    private int homeOf(long hash) {
        return (int) (((hash & 0xFFFFFFFFL) * slotCount) >>> Integer.SIZE);
    }

    private int after(int at) {
        return at + 1 == slotCount ? 0 : at + 1;
    }

    private long get(int at) {
        return chunks[at >> CHUNK_BITS][at & (CHUNK_SIZE - 1)];
    }

    private void set(int at, long hash, long entry) {
        chunks[at >> CHUNK_BITS][at & (CHUNK_SIZE - 1)] = (hash & ~ADDRESS_MASK) | (entry + 1);
    }
}
