package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.ByteView;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Finds what changed within some values of any size. One pass over each file joins their items by name, and aligns
 * the elements of lists, which have no names.
 */
final class ChangeFinder implements HashGroups.Visitor {
    // An entry: the hash of the value's index and the item's name, half the hash of its content, and its place.
    private static final int CONTENT = 2;
    private static final int PLACE = 3;
    private static final int WIDTH = 4;

    // A place: two flags, the value's index, and the item's number.
    private static final long AFTER = 1L << 62;
    private static final long PAIRED = 1L << 61;
    private static final int NUMBER_BITS = 48;

    private final List<InnerChanges> values;
    private final KeyedHash hash;
    private final KeyedHash name;
    private final KeyedHash content;

    ChangeFinder(List<InnerChanges> values, KeyedHash hash) {
        this.values = values;
        this.hash = hash;
        name = hash.fork();
        content = hash.fork();
    }

    /** Finds the changes, and leaves in each value which of its items are to be worded. */
    void run(Side before, Side after) throws IOException {
        try (HashGroups groups = new HashGroups(WIDTH, HashGroups.DEFAULT_MEMORY_BYTES);
                ElementHashes lists = new ElementHashes()) {
            List<Hashing> first = hashValues(before, false, groups, lists);
            List<Hashing> second = hashValues(after, true, groups, lists);
            groups.drain(this);
            for (int index = 0; index < values.size(); index++) {
                alignLists(first.get(index), second.get(index), values.get(index));
            }
        }
    }

    private List<Hashing> hashValues(Side side, boolean isAfter, HashGroups groups, ElementHashes lists)
            throws IOException {
        List<Hashing> hashings = new ArrayList<>();
        SortedMap<Long, Hashing> byOffset = new TreeMap<>();
        for (int index = 0; index < values.size(); index++) {
            hashings.add(new Hashing(groups, lists, index, isAfter ? AFTER : 0));
            byOffset.put(values.get(index).half(isAfter).offset(), hashings.get(index));
        }
        side.walk(byOffset, hash);
        return hashings;
    }

    private static void alignLists(Hashing before, Hashing after, InnerChanges value) throws IOException {
        ListAlignment.run(
                before.elements(),
                after.elements(),
                (indexBefore, indexAfter) ->
                        value.add(before.elementNumber(indexBefore), after.elementNumber(indexAfter)));
    }

    @Override
    public void repeat(long[] first, int firstAt, long[] later, int laterAt) {
        long place = first[firstAt + PLACE];
        long laterPlace = later[laterAt + PLACE];
        if ((place & (AFTER | PAIRED)) != 0 || (laterPlace & AFTER) == 0) {
            addUnpaired(laterPlace);
            return;
        }
        first[firstAt + PLACE] |= PAIRED;
        if (first[firstAt + CONTENT] != later[laterAt + CONTENT]) {
            valueAt(place).add(number(place), number(laterPlace));
        }
    }

    @Override
    public void group(long[] first, int firstAt) {
        if ((first[firstAt + PLACE] & PAIRED) == 0) {
            addUnpaired(first[firstAt + PLACE]);
        }
    }

    private void addUnpaired(long place) {
        boolean isAfter = (place & AFTER) != 0;
        valueAt(place)
                .add(isAfter ? InnerChanges.ABSENT : number(place), isAfter ? number(place) : InnerChanges.ABSENT);
    }

    private InnerChanges valueAt(long place) {
        return values.get((int) ((place & ~(AFTER | PAIRED)) >>> NUMBER_BITS));
    }

    private static long number(long place) {
        return place & ((1L << NUMBER_BITS) - 1);
    }

    /** Makes an entry of each item of one value. */
    private final class Hashing extends Items {
        private final long[] entry = new long[WIDTH];
        private final HashGroups groups;
        private final int index;
        private final ElementHashes lists;
        private boolean isCompared;
        private long listStart;
        private long listEnd;
        private long firstElementNumber;

        Hashing(HashGroups groups, ElementHashes lists, int index, long side) {
            this.lists = lists;
            this.groups = groups;
            this.index = index;
            entry[PLACE] = side | ((long) index << NUMBER_BITS);
        }

        @Override
        long list(Members elements) throws IOException {
            firstElementNumber = number(entry[PLACE]);
            listStart = lists.count();
            for (ByteView element; (element = elements.next()) != null; ) {
                add(element, content.begin()).end();
                lists.add(content.high());
            }
            listEnd = lists.count();
            entry[PLACE] += listEnd - listStart;
            return listEnd - listStart;
        }

        /** The value's elements if it is a list, and otherwise none. */
        ListAlignment.Sequence elements() throws IOException {
            return lists.sequence(listStart, listEnd);
        }

        long elementNumber(long elementIndex) {
            return elementIndex == InnerChanges.ABSENT ? elementIndex : firstElementNumber + elementIndex;
        }

        @Override
        Items begin(ItemKind kind) {
            isCompared = kind.generation <= values.get(index).generation;
            name.begin().add(index).add(kind.code());
            content.begin();
            return this;
        }

        @Override
        Items name(ByteView string) throws IOException {
            add(string, name);
            return this;
        }

        @Override
        Items name(long number) {
            name.add(number);
            return this;
        }

        @Override
        Items content(ByteView string) throws IOException {
            add(string, content);
            return this;
        }

        @Override
        Items content(long number) {
            content.add(number);
            return this;
        }

        @Override
        void end() throws IOException {
            if (isCompared) {
                name.end();
                content.end();
                entry[0] = name.high();
                entry[1] = name.low();
                entry[CONTENT] = content.high();
                groups.add(entry, 0);
            }
            entry[PLACE]++;
        }
    }
}
