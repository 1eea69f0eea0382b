package io.rdbkit.replay.value;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Distinct names with some bytes each. An entry is one run: a {@link Varint} of the name's length, the name, and the
 * value. Entries are walked with {@link #first()} and {@link #next}, in an order that depends only on what was done to
 * the table. A small table is searched from end to end, and a larger one gets an index when it is first searched.
 */
public class NameTable extends Arena {
    private static final int MAX_UNINDEXED = 128;
    private static final int ADDRESS_BITS = 44;
    private static final long ADDRESS_MASK = (1L << ADDRESS_BITS) - 1;
    private static final int BATCH_SIZE = 512;
    private static final int MAX_SLOTS = 1 << 30;

    private int size;

    /**
     * Open addressing. A slot is 0, or the top bits of a name's hash over its address plus one. A removed entry keeps
     * its slot until its name comes back or the index is rebuilt.
     */
    private long @Nullable [] slots;

    /** How many more may be used. At 0 the index is out of date. */
    private int slotsLeft;

    public NameTable() {}

    public final int size() {
        return size;
    }

    public final Slice name(long entry) {
        byte[] page = page(entry);
        int at = offset(entry) + Varint.size(Varint.read(page, offset(entry)));
        int length = Varint.read(page, at);
        return new Slice(page, at + Varint.size(length), length);
    }

    /** The entry's own bytes, which the caller may overwrite. */
    public final Slice value(long entry) {
        byte[] page = page(entry);
        int header = Varint.read(page, offset(entry));
        int at = offset(entry) + Varint.size(header);
        int nameLength = Varint.read(page, at);
        int skipped = Varint.size(nameLength) + nameLength;
        return new Slice(page, at + skipped, (header >>> 1) - skipped);
    }

    public final boolean contains(Slice name) {
        return find(name) != NONE;
    }

    /** The name's {@link #value}, or null. */
    public final @Nullable Slice get(Slice name) {
        long entry = find(name);
        return entry == NONE ? null : value(entry);
    }

    /** The name's entry, which is valid until the table next changes, or {@link #NONE}. */
    public final long find(Slice name) {
        long[] index = slots;
        if (index == null || slotsLeft == 0) {
            if (size <= MAX_UNINDEXED && sizeOfOnlyPage() >= 0) {
                return scan(name);
            }
            index = rebuildIndex();
        }
        long entry = (index[slotOf(name, name.hash(), index)] & ADDRESS_MASK) - 1;
        return entry == NONE || isFreed(entry) ? NONE : entry;
    }

    private long scan(Slice name) {
        byte[] page = page(0);
        for (int at = 0, end = sizeOfOnlyPage(); at < end; ) {
            int header = Varint.read(page, at);
            int start = at + Varint.size(header);
            if ((header & 1) == 0 && hasName(page, start, name)) {
                return at;
            }
            at = start + (header >>> 1);
        }
        return NONE;
    }

    private static boolean hasName(byte[] page, int runStart, Slice name) {
        return Varint.read(page, runStart) == name.size() && name.isAt(page, runStart + Varint.size(name.size()));
    }

    /** The slot that the name has, or else the empty one that it would get. */
    private int slotOf(Slice name, long hash, long[] index) {
        int mask = index.length - 1;
        for (int at = (int) hash & mask; ; at = (at + 1) & mask) {
            long slot = index[at];
            if (slot == 0 || ((slot ^ hash) >>> ADDRESS_BITS == 0 && name.equals(name((slot & ADDRESS_MASK) - 1)))) {
                return at;
            }
        }
    }

    private long[] rebuildIndex() {
        long slotCount = Long.highestOneBit(size + size / 2L + 4) << 1;
        if (slotCount > MAX_SLOTS) {
            throw new OutOfMemoryError("too many names for one table");
        }
        long[] index = slots != null && slots.length == slotCount ? slots : new long[(int) slotCount];
        Arrays.fill(index, 0);
        slotsLeft = index.length / 4 * 3;
        slotsLeft -= size;
        // Hashing a batch first lets the processor fetch many slots at once, where one at a time each would be a wait.
        long[] hashes = new long[Math.min(size, BATCH_SIZE)];
        long[] entries = new long[hashes.length];
        for (long entry = first(); entry != NONE; ) {
            int count = 0;
            for (; entry != NONE && count < hashes.length; entry = next(entry)) {
                hashes[count] = name(entry).hash();
                entries[count++] = entry;
            }
            enterNew(hashes, entries, count, index);
        }
        slots = index;
        return index;
    }

    private static void enterNew(long[] hashes, long[] entries, int count, long[] index) {
        int mask = index.length - 1;
        for (int i = 0; i < count; i++) {
            int at = (int) hashes[i] & mask;
            while (index[at] != 0) {
                at = (at + 1) & mask;
            }
            index[at] = (hashes[i] & ~ADDRESS_MASK) | (entries[i] + 1);
        }
    }

    private void enter(Slice name, long entry, long[] index) {
        long hash = name.hash();
        int at = slotOf(name, hash, index);
        slotsLeft -= index[at] == 0 ? 1 : 0;
        index[at] = (hash & ~ADDRESS_MASK) | (entry + 1);
    }

    /** Adds a name that the table lacks, with a value for the caller to fill, and returns its entry. */
    public final long add(Slice name, int valueLength) {
        int length = Varint.size(name.size()) + name.size() + valueLength;
        long entry = allocate(length);
        byte[] page = page(entry);
        name.copyTo(page, Varint.write(name.size(), page, offset(entry) + Varint.size(length << 1)));
        size++;
        if (slots != null && slotsLeft > 0) {
            enter(name, entry, slots);
        }
        return entry;
    }

    /** Returns a value of this length for the caller to fill, in place of the name's entry, which may be {@link #NONE}. */
    public final Slice replace(long entry, Slice name, int valueLength) {
        if (entry != NONE) {
            Slice old = value(entry);
            if (old.size() == valueLength) {
                return old;
            }
            removeEntry(entry);
        }
        return value(add(name, valueLength));
    }

    public final void put(Slice name, Slice value) {
        Slice room = replace(find(name), name, value.size());
        value.copyTo(room.array(), room.offset());
    }

    /** Says whether the name was there. */
    public boolean remove(Slice name) {
        long entry = find(name);
        if (entry != NONE) {
            removeEntry(entry);
        }
        return entry != NONE;
    }

    public final void removeEntry(long entry) {
        free(entry);
        size--;
        if (isWasteful()) {
            slotsLeft = 0;
            compact();
            entriesMoved();
        }
    }

    /** Gives an empty table a copy of some entries' runs. */
    final void adoptEntries(Slice runs, int count) {
        adoptRuns(runs);
        size = count;
    }

    /** Whether the entries are all that there is to keep. */
    boolean isOnlyEntries() {
        return true;
    }

    /** Tells a subclass that the addresses that it kept are void. */
    void entriesMoved() {}
}
