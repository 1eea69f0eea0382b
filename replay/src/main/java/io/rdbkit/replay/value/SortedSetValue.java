package io.rdbkit.replay.value;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A sorted set: names whose values are the bits of a score. Many are only added to, so the entries are put in order
 * when a rank is first asked for, and kept in order from then on.
 */
public final class SortedSetValue extends NameTable implements Value {
    /** Under its default settings, a server packs a sorted set of up to this many members. */
    public static final int MAX_PACKED_SIZE = 128;

    private @Nullable LongSequence order;

    public SortedSetValue() {}

    public double score(long entry) {
        return Double.longBitsToDouble(value(entry).getLongLe());
    }

    /** Adds a member that the set lacks. */
    public void addScored(Slice member, double score) {
        long entry = add(member, Long.BYTES);
        value(entry).putLongLe(Double.doubleToRawLongBits(score));
        if (order != null) {
            order.insert(rankIn(order, entry), entry);
        }
    }

    public void setScore(long entry, double score) {
        if (order != null) {
            order.remove(rankIn(order, entry));
        }
        value(entry).putLongLe(Double.doubleToRawLongBits(score));
        if (order != null) {
            order.insert(rankIn(order, entry), entry);
        }
    }

    @Override
    public boolean remove(Slice member) {
        long entry = find(member);
        if (entry == NONE) {
            return false;
        }
        if (order != null) {
            order.remove(rankIn(order, entry));
        }
        removeEntry(entry);
        return true;
    }

    /** Removes the members from rank {@code start} up to {@code end}. */
    public void removeRanks(int start, int end) {
        for (int left = end - start; left > 0; left--) {
            long entry = entryAt(start);
            order().remove(start);
            removeEntry(entry);
        }
    }

    public long entryAt(int rank) {
        return order().get(rank);
    }

    /** How many entries pass a test that holds for the lowest ones, up to some rank, and for no others. */
    public int countWhile(LongPredicate test) {
        return order().countWhile(test);
    }

    private LongSequence order() {
        if (order == null) {
            order = new LongSequence();
            for (long entry = first(); entry != NONE; entry = next(entry)) {
                order.insert(rankIn(order, entry), entry);
            }
        }
        return order;
    }

    private int rankIn(LongSequence entries, long entry) {
        double score = score(entry);
        return entries.countWhile(other -> {
            // Double.compare would not do: to a server the two zeros are a tie.
            double otherScore = score(other);
            return otherScore < score || (otherScore == score && name(other).compareTo(name(entry)) < 0);
        });
    }

    @Override
    void entriesMoved() {
        order = null;
    }

    @Override
    boolean isOnlyEntries() {
        return order == null;
    }

    @Override
    public ValueType type() {
        return ValueType.SORTED_SET;
    }

    @Override
    public void pourInto(ValueSink sink) throws IOException {
        for (long entry = first(); entry != NONE; entry = next(entry)) {
            sink.scored(name(entry), score(entry), KeyHeader.NO_EXPIRY);
        }
    }
}
