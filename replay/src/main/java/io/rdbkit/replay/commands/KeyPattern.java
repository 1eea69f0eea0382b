package io.rdbkit.replay.commands;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.ValueType;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.value.HashValue;
import io.rdbkit.replay.value.Slice;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A pattern of {@code SORT}: {@code weight:*} for a string, {@code user:*->age} for a field, or {@code #} for the element. */
final class KeyPattern {
    private final boolean isElement;
    private final boolean hasPlaceholder;
    private final Slice prefix;
    private final Slice suffix;
    private final @Nullable Slice field;

    KeyPattern(Slice borrowed) {
        Slice pattern = borrowed.copy();
        String text = pattern.latin1();
        int star = text.indexOf('*');
        int arrow = text.indexOf("->", star + 1);
        boolean hasField = arrow >= 0 && arrow + 2 < text.length();
        isElement = text.equals("#");
        hasPlaceholder = star >= 0;
        prefix = pattern.before(Math.max(star, 0));
        suffix = pattern.before(hasField ? arrow : pattern.size()).from(star + 1);
        field = hasField ? pattern.from(arrow + 2) : null;
    }

    boolean hasPlaceholder() {
        return hasPlaceholder;
    }

    Slice prefix() {
        return prefix;
    }

    Slice suffix() {
        return suffix;
    }

    /** What the pattern stands for with this element in it, or null if that is missing or of another type. */
    @Nullable
    Slice lookUp(Slice element, Database database) throws IOException {
        if (!hasPlaceholder) {
            return isElement ? element : null;
        }
        byte[] name = new byte[prefix.size() + element.size() + suffix.size()];
        suffix.copyTo(name, element.copyTo(name, prefix.copyTo(name, 0)));
        Slice key = Slice.of(name);
        if (database.type(key) != (field == null ? ValueType.STRING : ValueType.HASH)) {
            return null;
        }
        return field == null
                ? database.string(key)
                : requireNonNull(database.find(key, HashValue.class)).get(field);
    }
}
