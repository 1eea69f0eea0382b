package io.rdbkit.inspector.check.diff;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.spill.Entries;
import io.rdbkit.converter.spill.EntrySorter;
import io.rdbkit.converter.spill.HashGroups;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Pairs the records of two sides by the hash of their names, and sorts those that are not alike by their position in
 * the log of summaries, which has the first side and then the second.
 */
final class Join implements HashGroups.Visitor, Closeable {
    // An entry: the name's hash, the digest, the position in the log with flags, and the expiry.
    static final int DIGEST = 2;
    static final int PLACE = 4;
    static final int EXPIRY = 5;
    static final int WIDTH = 6;

    /** Once an entry is paired, its partner's position takes the place of its expiry. */
    private static final int PARTNER = EXPIRY;

    /** It is no difference if only one side has this entry. */
    static final int OPTIONAL = 1;

    /** A file may have several records of this name, which count together. */
    static final int REPEATABLE = 2;

    private static final int PAIRED = 4;
    private static final int EXPIRY_DIFFERS = 8;

    // How records of one name on the first side become one, as in a merge.
    static final int EQUALS_JOIN = 16;
    static final int FIRST_WINS = 32;
    static final int LAST_WINS = 64;

    static final int FLAG_BITS = 7;

    static final long NONE = -1;

    /** Entries of a position, its partner's or {@link #NONE}, and 1 if their values differ. A stream may have several. */
    final EntrySorter differences = new EntrySorter(3, 2 << 20);

    /** The first few pairs whose values differ, by their positions. */
    final TreeMap<Long, Long> changedValues = new TreeMap<>();

    /** The positions of the first few records that have no partner. */
    final TreeSet<Long> unpaired = new TreeSet<>();

    /** The first record that repeats a name within its own file, and the record that it repeats. */
    long repeat = Long.MAX_VALUE;

    long repeated;

    private final int maxChangedValues;
    private @Nullable HashGroups groups = new HashGroups(WIDTH, 6 << 20);
    private long secondStart = Long.MAX_VALUE;

    Join(int maxChangedValues) {
        this.maxChangedValues = maxChangedValues;
    }

    void addAll(Entries entries) throws IOException {
        requireNonNull(groups).addAll(entries);
    }

    void beginSecondSideAt(long position) {
        secondStart = position;
    }

    boolean isOnSecondSide(long position) {
        return position >= secondStart;
    }

    void run() throws IOException {
        requireNonNull(groups).drain(this);
        groups = null; // The later passes need the memory.
    }

    @Override
    public void repeat(long[] first, int firstAt, long[] later, int laterAt) {
        long place = first[firstAt + PLACE];
        long position = place >>> FLAG_BITS;
        long laterPosition = later[laterAt + PLACE] >>> FLAG_BITS;
        boolean isPaired = (place & PAIRED) != 0;
        boolean isOtherSide = isOnSecondSide(position) != isOnSecondSide(laterPosition);
        if (!isOtherSide && joins(first, firstAt, later, laterAt)) {
            return;
        }
        first[firstAt + DIGEST] += isOtherSide ? -later[laterAt + DIGEST] : later[laterAt + DIGEST];
        first[firstAt + DIGEST + 1] += isOtherSide ? -later[laterAt + DIGEST + 1] : later[laterAt + DIGEST + 1];
        if (isOtherSide && !isPaired) {
            first[firstAt + PLACE] |=
                    first[firstAt + EXPIRY] == later[laterAt + EXPIRY] ? PAIRED : PAIRED | EXPIRY_DIFFERS;
            first[firstAt + PARTNER] = laterPosition;
        } else if ((place & (REPEATABLE | OPTIONAL)) == 0 && laterPosition < repeat) {
            repeat = laterPosition;
            repeated = isPaired ? first[firstAt + PARTNER] : position;
        }
    }

    /** Makes one of two records on the same side, if their flags allow it. */
    private static boolean joins(long[] first, int firstAt, long[] later, int laterAt) {
        long flags = later[laterAt + PLACE];
        if ((flags & LAST_WINS) != 0) {
            System.arraycopy(later, laterAt + DIGEST, first, firstAt + DIGEST, WIDTH - DIGEST);
        }
        boolean isEqual =
                Arrays.equals(first, firstAt + DIGEST, firstAt + PLACE, later, laterAt + DIGEST, laterAt + PLACE);
        return (flags & (FIRST_WINS | LAST_WINS)) != 0 || ((flags & EQUALS_JOIN) != 0 && isEqual);
    }

    @Override
    public void group(long[] first, int firstAt) throws IOException {
        long place = first[firstAt + PLACE];
        long position = place >>> FLAG_BITS;
        if ((place & PAIRED) == 0) {
            if ((place & OPTIONAL) == 0) {
                differences.add(position, NONE, 0);
                if (unpaired.add(position) && unpaired.size() > maxChangedValues) {
                    unpaired.pollLast();
                }
            }
        } else if ((first[firstAt + DIGEST] | first[firstAt + DIGEST + 1]) != 0) {
            differences.add(position, first[firstAt + PARTNER], 1);
            keepIfEarly(position, first[firstAt + PARTNER]);
        } else if ((place & EXPIRY_DIFFERS) != 0) {
            differences.add(position, first[firstAt + PARTNER], 0);
        }
    }

    private void keepIfEarly(long position, long partner) {
        if (changedValues.size() < maxChangedValues || (maxChangedValues > 0 && position < changedValues.lastKey())) {
            changedValues.put(position, partner);
            if (changedValues.size() > maxChangedValues) {
                changedValues.pollLastEntry();
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (differences) {
            if (groups != null) {
                groups.close();
            }
        }
    }
}
