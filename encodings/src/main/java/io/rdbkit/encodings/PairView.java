package io.rdbkit.encodings;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A list of alternating keys and values, seen as a map. */
abstract sealed class PairView<V> extends AbstractMap<PackedValue, V> permits HashView, SortedSetView {
    final PackedBuffer list;

    PairView(PackedList list) {
        this.list = (PackedBuffer) list;
        checkPairs();
    }

    /** What the second entry of a pair stands for. */
    abstract V read(PackedEntry second);

    private void checkPairs() {
        if (list.size() % 2 != 0) {
            throw new IllegalStateException("pairs need an even number of entries, not " + list.size());
        }
    }

    final Optional<PackedEntry> findKey(@Nullable Object key) {
        checkPairs();
        return key instanceof PackedValue value ? list.first().flatMap(head -> head.find(value, 1)) : Optional.empty();
    }

    final V valueAfter(PackedEntry key) {
        return read(key.next().orElseThrow());
    }

    /** One entry at a time, as in Redis: a ziplist can come out differently when both go at once. */
    final void deletePair(PackedEntry key) {
        list.atomically(0, () -> key.delete().orElseThrow().delete());
    }

    @Override
    public int size() {
        checkPairs();
        return list.size() / 2;
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return findKey(key).isPresent();
    }

    @Override
    public @Nullable V get(@Nullable Object key) {
        return findKey(key).map(this::valueAfter).orElse(null);
    }

    @Override
    public @Nullable V remove(@Nullable Object key) {
        Optional<PackedEntry> found = findKey(key);
        V old = found.map(this::valueAfter).orElse(null);
        found.ifPresent(this::deletePair);
        return old;
    }

    @Override
    public void clear() {
        list.deleteRange(0, list.size());
    }

    @Override
    public Set<Map.Entry<PackedValue, V>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public Iterator<Map.Entry<PackedValue, V>> iterator() {
                checkPairs();
                return new Pairs();
            }

            @Override
            public int size() {
                return PairView.this.size();
            }
        };
    }

    private final class Pairs implements Iterator<Map.Entry<PackedValue, V>> {
        private Iterator<PackedEntry> entries = list.iterator();
        private @Nullable PackedEntry key;

        @Override
        public boolean hasNext() {
            return entries.hasNext();
        }

        @Override
        public Map.Entry<PackedValue, V> next() {
            key = entries.next();
            return Map.entry(key.value(), read(entries.next()));
        }

        @Override
        public void remove() {
            if (key == null) {
                throw new IllegalStateException("call next() before each remove()");
            }
            int offset = key.offset();
            deletePair(key);
            entries = new EntryIterator(list.entryAt(offset), true);
            key = null;
        }
    }
}
