package io.rdbkit.encodings;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Fields and their values, in the order in which the fields were added. */
final class HashView extends PairView<PackedValue> {
    HashView(PackedList list) {
        super(list);
    }

    @Override
    PackedValue read(PackedEntry second) {
        return second.value();
    }

    @Override
    public @Nullable PackedValue put(PackedValue field, PackedValue value) {
        Optional<PackedEntry> stored = findKey(field).flatMap(PackedEntry::next);
        if (stored.isEmpty()) {
            list.atomically(
                    (long) field.stringLength() + value.stringLength(),
                    () -> list.addLast(field).insertAfter(value));
            return null;
        }
        PackedValue old = stored.get().value();
        stored.get().replace(value);
        return old;
    }
}
