package io.rdbkit.replay.keyspace;

import static java.util.Objects.requireNonNull;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values that are objects. A {@link Cell}'s body refers to one by its place, which is used again once it is free. */
final class ValueList {
    static final int PLACE_SIZE = Integer.BYTES;

    private final List<@Nullable Value> values = new ArrayList<>();
    private int[] freePlaces = {};
    private int freeCount;

    /** Writes the value's place into the body. */
    void add(Value value, Slice body) {
        if (freeCount == 0) {
            values.add(null);
        }
        Endian.putIntLe(body.array(), body.offset(), freeCount == 0 ? values.size() - 1 : freePlaces[--freeCount]);
        set(body, value);
    }

    Value get(Slice body) {
        return requireNonNull(values.get(placeIn(body)));
    }

    void set(Slice body, Value value) {
        values.set(placeIn(body), value);
    }

    void remove(Slice body) {
        if (freeCount == freePlaces.length) {
            freePlaces = Arrays.copyOf(freePlaces, 2 * freeCount + 4);
        }
        freePlaces[freeCount++] = placeIn(body);
        values.set(placeIn(body), null);
    }

    private static int placeIn(Slice body) {
        return Endian.getIntLe(body.array(), body.offset());
    }
}
