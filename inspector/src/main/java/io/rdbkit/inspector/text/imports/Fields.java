package io.rdbkit.inspector.text.imports;

import com.fasterxml.jackson.core.JsonToken;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Walks an object whose fields the format names, in any order. An unknown or repeated one is an error. */
final class Fields {
    private final JsonInput in;
    private final Field[] known;
    private final Set<Field> seen = EnumSet.noneOf(Field.class);
    private final Set<Field> present = EnumSet.noneOf(Field.class);

    Fields(JsonInput in, Field... known) throws IOException {
        in.expect(JsonToken.START_OBJECT, "an object");
        this.in = in;
        this.known = known;
    }

    /** Moves to the next field's value, or returns null at the end. A field that is null counts as absent. */
    @Nullable
    Field next() throws IOException {
        while (in.nextMember()) {
            Field field = named();
            if (!seen.add(field)) {
                throw in.error("each field once", "a second " + field.label());
            }
            if (in.token != JsonToken.VALUE_NULL) {
                present.add(field);
                return field;
            }
        }
        return null;
    }

    private Field named() throws RdbException {
        for (Field field : known) {
            if (in.isNamed(field)) {
                return field;
            }
        }
        throw in.error(
                "one of the fields " + Arrays.stream(known).map(Field::label).collect(Collectors.joining(", ")),
                JsonInput.quote(in.name()));
    }

    boolean has(Field field) {
        return present.contains(field);
    }

    void require(Field... fields) throws RdbException {
        for (Field field : fields) {
            if (!has(field)) {
                throw in.errorIn(field, "this field", seen.contains(field) ? "null" : "none");
            }
        }
    }

    /** Refuses the fields that are known but do not go with the others. */
    void allowOnly(Set<Field> allowed, String context) throws RdbException {
        for (Field field : present) {
            if (!allowed.contains(field)) {
                throw in.errorIn(field, "no such field with " + context, "one");
            }
        }
    }
}
