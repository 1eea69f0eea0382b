package io.rdbkit.replay.value;

import org.jspecify.annotations.Nullable;

/**
 * Distinct names with some bytes each. An entry is one run: a {@link Varint} of the name's length, the name, and the
 * value. Entries are walked with {@link #first()} and {@link #next}, in an order that depends only on what was done to
 * the table. A small table is searched from end to end, and a larger one gets an index when it is first searched.
 */
public class NameTable extends Arena {
    private static final int MAX_UNINDEXED = 128;

    private int size;
    private @Nullable MemberIndex index;

    NameTable() {}

    public final int size() {
        return size;
    }

    public final boolean isEmpty() {
        return size == 0;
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
        MemberIndex current = index;
        if (current == null || !current.isCurrent()) {
            if (size <= MAX_UNINDEXED && sizeOfOnlyPage() >= 0) {
                return scan(name);
            }
            current = rebuildIndex(size);
        }
        long entry = current.find(name, this);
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

    final MemberIndex rebuildIndex(int expectedSize) {
        if (index == null) {
            index = new MemberIndex();
        }
        index.build(this, expectedSize);
        return index;
    }

    /** Adds a name that the table lacks, with a value for the caller to fill, and returns its entry. */
    public final long add(Slice name, int valueLength) {
        int length = Varint.size(name.size()) + name.size() + valueLength;
        long entry = allocate(length);
        byte[] page = page(entry);
        name.copyTo(page, Varint.write(name.size(), page, offset(entry) + Varint.size(length << 1)));
        size++;
        if (index != null && index.isCurrent()) {
            index.add(name, entry, this);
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
            if (index != null) {
                index.invalidate();
            }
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
