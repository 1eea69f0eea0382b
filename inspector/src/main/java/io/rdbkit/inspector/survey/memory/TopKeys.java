package io.rdbkit.inspector.survey.memory;

import io.rdbkit.inspector.KeyEstimate;
import io.rdbkit.inspector.survey.model.KeyCost;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;

/** Keeps the keys with the highest rank. Ties go to the larger key and then to the earlier, so any order gives the same. */
final class TopKeys {
    private static final int CUT_NAME_BYTES = 1024;

    /** The room for all names together. The fewer keys are listed, the longer a name can be and stay whole. */
    private static final int ALL_NAMES_BYTES = 1000 * CUT_NAME_BYTES;

    private record Entry(
            long rank,
            KeyOrigin origin,
            long offset,
            @Override int database,
            Bytes name,
            @Override long keyLength,
            @Override ValueType type,
            @Override String encoding,
            @Override long byteCount,
            @Override long elementCount,
            @Override long largestElementLength,
            @Override long expiresAtMillis,
            @Override long idleSeconds,
            @Override int frequency)
            implements KeyEstimate {
        @Override
        public String input() {
            return origin.name();
        }

        @Override
        public Bytes key() {
            return name.length() <= CUT_NAME_BYTES ? name : Bytes.of(name.toByteArray(), 0, CUT_NAME_BYTES);
        }

        @Override
        public Optional<Bytes> wholeKey() {
            return name.length() == keyLength ? Optional.of(name) : Optional.empty();
        }
    }

    private static final Comparator<Entry> WEAKEST_FIRST = (one, other) -> one.rank != other.rank
            ? Long.compare(one.rank, other.rank)
            : one.byteCount != other.byteCount
                    ? Long.compare(one.byteCount, other.byteCount)
                    : one.origin.position() != other.origin.position()
                            ? Integer.compare(other.origin.position(), one.origin.position())
                            : Long.compare(other.offset, one.offset);

    private final int capacity;
    private final PriorityQueue<Entry> kept = new PriorityQueue<>(WEAKEST_FIRST);

    TopKeys(int capacity) {
        this.capacity = capacity;
    }

    /** Each worker meets its keys in the file's order, so a tie with a key that is kept loses. */
    void offer(long rank, KeyOrigin origin, RecordDecoder key, KeyCost cost) {
        Entry weakest = kept.size() < capacity ? null : kept.peek();
        boolean loses = weakest != null
                && (rank < weakest.rank || (rank == weakest.rank && cost.byteCount() <= weakest.byteCount));
        if (loses || capacity == 0) {
            return;
        }
        RdbString name = key.key();
        long keptLength = name.length() <= ALL_NAMES_BYTES / capacity ? name.length() : CUT_NAME_BYTES;
        add(new Entry(
                rank,
                origin,
                key.offset(),
                key.database(),
                Bytes.of(name.array(), name.offset(), (int) keptLength),
                name.length(),
                key.type(),
                cost.encoding().label(),
                cost.byteCount(),
                cost.elementCount(),
                cost.largestElement(),
                key.expiresAtMillis(),
                key.idleSeconds(),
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
