package io.rdbkit.replay.value;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A sparse array. Its indexes are unsigned, and the highest of all, -1, is never used. */
public final class ArrayValue implements Value {
    private final NameTable elements = new NameTable();
    private final LongSequence indexes = new LongSequence();

    /** The index after the one that was inserted at last. */
    private long cursor;

    public ArrayValue() {}

    public long cursor() {
        return cursor;
    }

    public void seek(long index) {
        cursor = index;
    }

    /** One more than the highest index in use. */
    public long span() {
        return isEmpty() ? 0 : indexes.get(indexes.size() - 1) + 1;
    }

    public @Nullable Slice get(long index) {
        return elements.get(nameOf(index));
    }

    public void set(long index, Slice element) {
        elements.put(nameOf(index), element);
        if (elements.size() > indexes.size()) {
            indexes.insert(countBelow(index), index);
        }
    }

    /** Removes the elements between two indexes, both included. */
    public void remove(long first, long last) {
        int position = countBelow(first);
        while (position < indexes.size() && Long.compareUnsigned(indexes.get(position), last) <= 0) {
            elements.remove(nameOf(indexes.get(position)));
            indexes.remove(position);
        }
    }

    private int countBelow(long index) {
        return indexes.countWhile(other -> Long.compareUnsigned(other, index) < 0);
    }

    private static Slice nameOf(long index) {
        Slice name = Slice.of(new byte[Long.BYTES]);
        name.putLongLe(index);
        return name;
    }

    @Override
    public ValueType type() {
        return ValueType.ARRAY;
    }

    @Override
    public boolean isEmpty() {
        return indexes.size() == 0;
    }

    @Override
    public void pourInto(ValueSink sink) throws IOException {
        for (int position = 0; position < indexes.size(); position++) {
            long index = indexes.get(position);
            sink.indexed(index, requireNonNull(get(index)));
        }
        if (cursor != 0) {
            sink.insertIndex(cursor - 1);
        }
    }
}
