package io.rdbkit.converter.spill;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Finds what comes twice among any number of names, in fixed memory. Each name is hashed between {@link #begin()} and
 * {@link #end}, and is known from then on by its place: any number under 2^56 that rises from name to name, such as an
 * offset. Each of the three ways to ask for the result leaves the finder empty. It is not thread-safe.
 */
public final class RepeatFinder implements Closeable {
    /** An entry is the two longs of the hash, then the place, with the rank in its top byte. */
    private static final int WIDTH = 3;

    private static final int PLACE = 2;
    private static final int PLACE_BITS = 56;
    private static final int SORT_BYTES = 1 << 20;

    /** A name's place, and that of its first occurrence. */
    public record Repeat(long place, long originalPlace) {}

    /** Hears of repeats. */
    public interface Visitor<T> {
        void accept(T repeat) throws IOException;
    }

    /** Gathers one worker's names until its turn to commit. */
    public final class Collector {
        private final KeyedHash ownHash = hash.fork();
        private final Entries entries = new Entries(WIDTH);

        public KeyedHash begin() {
            return ownHash.begin();
        }

        public void end(long place) {
            ownHash.end();
            int at = entries.append();
            long[] array = entries.array();
            array[at] = ownHash.high();
            array[at + 1] = ownHash.low();
            array[at + PLACE] = place;
        }

        /** Hands the names over, with {@code start} added to their places. */
        public void commit(long start) throws IOException {
            entries.addToEach(PLACE, start);
            groups.addAll(entries);
            entries.clear();
        }
    }

    private final KeyedHash hash;
    private final HashGroups groups;
    private @Nullable Repeat first;

    public RepeatFinder() {
        this(KeyedHash.withRandomKey(), HashGroups.DEFAULT_MEMORY_BYTES);
    }

    public RepeatFinder(KeyedHash hash, int memoryBytes) {
        this(hash, new HashGroups(WIDTH, memoryBytes));
    }

    /** A finder that takes turns with other users of these groups, whose entries are three longs wide. */
    public RepeatFinder(KeyedHash hash, HashGroups groups) {
        this.hash = hash;
        this.groups = groups;
    }

    /** The hash to add the next name to, after anything that keeps it apart from others, such as its database. */
    public KeyedHash begin() {
        return hash.begin();
    }

    public void end(long place) throws IOException {
        end(place, 0);
    }

    /** Ends a name with a rank under 128, which only {@link #losers} may then be asked about. */
    public void end(long place, int rank) throws IOException {
        hash.end();
        groups.add(hash, (long) rank << PLACE_BITS | place);
    }

    /** The repeat with the lowest place, if there is any. */
    public @Nullable Repeat first() throws IOException {
        first = null;
        groups.drain((original, originalAt, later, laterAt) -> {
            if (first == null || later[laterAt + PLACE] < first.place) {
                first = new Repeat(later[laterAt + PLACE], original[originalAt + PLACE]);
            }
        });
        return first;
    }

    /** Visits every repeat, in the order of their places. */
    public void forEach(Visitor<Repeat> visitor) throws IOException {
        try (EntrySorter sorter = new EntrySorter(2, SORT_BYTES)) {
            groups.drain((original, originalAt, later, laterAt) ->
                    sorter.add(later[laterAt + PLACE], original[originalAt + PLACE]));
            while (sorter.next()) {
                visitor.accept(new Repeat(sorter.get(0), sorter.get(1)));
            }
        }
    }

    /**
     * Keeps one of each name, and adds the places of the others to {@code losers}. It keeps the first of those with the
     * lowest rank, or with {@code keepsLast} the last of those with the highest.
     */
    public void losers(boolean keepsLast, Places losers) throws IOException {
        try (EntrySorter sorter = new EntrySorter(1, SORT_BYTES)) {
            groups.drain((kept, keptAt, later, laterAt) -> {
                long low = Math.min(kept[keptAt + PLACE], later[laterAt + PLACE]);
                long high = Math.max(kept[keptAt + PLACE], later[laterAt + PLACE]);
                kept[keptAt + PLACE] = keepsLast ? high : low;
                sorter.add((keepsLast ? low : high) & ((1L << PLACE_BITS) - 1));
            });
            losers.fill(sorter);
        }
    }

    /** Forgets the names. More may be added afterwards. */
    @Override
    public void close() throws IOException {
        groups.close();
    }
}
