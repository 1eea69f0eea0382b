package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;

/**
 * Finds what changed within some values of any size. One pass over each file joins their items by name, and a last one
 * words the few that are shown.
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

    ChangeFinder(List<InnerChanges> values, KeyedHash hash) {
        this.values = values;
        this.hash = hash;
    }

    void run(Side before, Side after) throws IOException {
        try (HashGroups groups = new HashGroups(WIDTH, HashGroups.DEFAULT_MEMORY_BYTES)) {
            walkValues(before, false, index -> new Hashing(groups, index, 0));
            walkValues(after, true, index -> new Hashing(groups, index, AFTER));
            groups.drain(this);
        }
        walkValues(before, false, index -> new Wording(values.get(index), false));
        walkValues(after, true, index -> new Wording(values.get(index), true));
    }

    private void walkValues(Side side, boolean isAfter, IntFunction<Items> itemsFor) throws IOException {
        TreeMap<Long, Integer> indexByOffset = new TreeMap<>();
        for (int index = 0; index < values.size(); index++) {
            indexByOffset.put(values.get(index).half(isAfter).offset(), index);
        }
        try (RecordDecoder file = side.reopen()) {
            for (Map.Entry<Long, Integer> wanted : indexByOffset.entrySet()) {
                long offset = wanted.getKey();
                do {
                    if (!file.next() || file.offset() > offset) {
                        throw new IOException(side.source() + " changed while it was compared. Compare a copy of it.");
                    }
                } while (file.offset() < offset);
                new RecordWalk(side.view(), itemsFor.apply(wanted.getValue()), hash).walk(file);
            }
        }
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
        private final KeyedHash name = hash.fork();
        private final KeyedHash content = hash.fork();
        private final long[] entry = new long[WIDTH];
        private final HashGroups groups;
        private final int index;
        private boolean isCompared;

        Hashing(HashGroups groups, int index, long side) {
            this.groups = groups;
            this.index = index;
            entry[PLACE] = side | ((long) index << NUMBER_BITS);
        }

        @Override
        Items begin(Part part) {
            isCompared = part.generation <= values.get(index).generation;
            name.begin().add(index).add(part.code());
            content.begin();
            return this;
        }

        @Override
        Items name(RdbString string) throws IOException {
            name.add(string);
            return this;
        }

        @Override
        Items name(long number) {
            name.add(number);
            return this;
        }

        @Override
        Items content(RdbString string) throws IOException {
            content.add(string);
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
