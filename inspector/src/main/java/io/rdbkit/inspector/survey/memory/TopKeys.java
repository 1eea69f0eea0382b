package io.rdbkit.inspector.survey.memory;

import io.rdbkit.inspector.KeyEstimate;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** Keeps the keys with the highest rank. Ties go to the larger key and then to the earlier, so any order gives the same. */
final class TopKeys {
    private static final int MAX_NAME_BYTES = 1024;

    private record Entry(
            long rank,
            long offset,
            @Override int database,
            @Override Bytes key,
            @Override ValueType type,
            @Override String encoding,
            @Override long byteCount,
            @Override long elementCount,
            @Override long largestElementLength,
            @Override long expiresAtMillis,
            @Override int frequency)
            implements KeyEstimate {}

    private static final Comparator<Entry> WEAKEST_FIRST = (one, other) -> one.rank != other.rank
            ? Long.compare(one.rank, other.rank)
            : one.byteCount != other.byteCount
                    ? Long.compare(one.byteCount, other.byteCount)
                    : Long.compare(other.offset, one.offset);

    private final int capacity;
    private final PriorityQueue<Entry> kept = new PriorityQueue<>(WEAKEST_FIRST);

    TopKeys(int capacity) {
        this.capacity = capacity;
    }

    /** Each worker meets its keys in the file's order, so a tie with a key that is kept loses. */
    void offer(long rank, RecordDecoder key, KeyCost cost) {
        Entry weakest = kept.size() < capacity ? null : kept.peek();
        boolean loses = weakest != null
                && (rank < weakest.rank || (rank == weakest.rank && cost.byteCount <= weakest.byteCount));
        if (loses || capacity == 0) {
            return;
        }
        RdbString name = key.key();
        add(new Entry(
                rank,
                key.offset(),
                key.database(),
                Bytes.of(name.array(), name.offset(), (int) Math.min(name.length(), MAX_NAME_BYTES)),
                key.type(),
                cost.encoding.label(),
                cost.byteCount,
                cost.elementCount,
                cost.largestElement,
                key.expiresAtMillis(),
                key.frequency()));
    }

    private void add(Entry entry) {
        kept.add(entry);
        if (kept.size() > capacity) {
            kept.remove();
        }
    }

    void addAll(TopKeys other) {
        other.kept.forEach(this::add);
    }

    List<KeyEstimate> toList() {
        List<Entry> sorted = new ArrayList<>(kept);
        sorted.sort(WEAKEST_FIRST.reversed());
        return List.copyOf(sorted);
    }
}
