package io.rdbkit.inspector.text.imports;

import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.inspector.text.jsonl.Jsonl;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Opcode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a line's {@code type} says: which fields it may have, and which record it becomes.
 *
 * @param keyType the key's type, unless the line is not a key
 * @param opcode the first byte of a record that is not a key
 * @param isOpaque whether the value is given in its stored form
 */
record LineType(String label, @Nullable ValueType keyType, int opcode, boolean isOpaque, Set<Field> fields) {
    static final LineType HEADER = new LineType(
            Jsonl.HEADER,
            null,
            0,
            false,
            EnumSet.of(Field.TYPE, Field.FORMAT, Field.VERSION, Field.RDB_VERSION, Field.DIALECT, Field.AUX));

    private static final Map<String, LineType> ALL = all();

    private static Map<String, LineType> all() {
        List<LineType> types = new ArrayList<>();
        for (ValueType type : ValueType.values()) {
            Set<Field> fields = EnumSet.of(
                    Field.TYPE,
                    Field.VALUE,
                    Field.DB,
                    Field.KEY,
                    Field.EXPIRES_AT_MS,
                    Field.IDLE_SECONDS,
                    Field.FREQUENCY,
                    Field.METADATA,
                    Field.MEMCACHED_FLAGS);
            boolean isOpaque = !ValueImport.hasOwnForm(type);
            if (isOpaque) {
                fields.addAll(
                        type == ValueType.MODULE
                                ? List.of(Field.MODULE, Field.MODULE_VERSION)
                                : List.of(Field.RDB_TYPE));
            }
            types.add(new LineType(type.label(), type, 0, isOpaque, fields));
        }
        types.add(HEADER);
        types.add(other(Jsonl.FUNCTION, Opcode.FUNCTION, false));
        types.add(other(Jsonl.AUX, Opcode.AUX, false, Field.NAME));
        types.add(other(Jsonl.MODULE_AUX, Opcode.MODULE_AUX, true, Field.MODULE, Field.MODULE_VERSION));
        types.add(other(Jsonl.SLOT_IMPORT, Opcode.VALKEY_SLOT_IMPORT, true));
        Map<String, LineType> byLabel = new LinkedHashMap<>();
        types.forEach(type -> byLabel.put(type.label, type));
        return byLabel;
    }

    private static LineType other(String label, int opcode, boolean isOpaque, Field... more) {
        Set<Field> fields = EnumSet.of(Field.TYPE, Field.VALUE);
        fields.addAll(List.of(more));
        return new LineType(label, null, opcode, isOpaque, fields);
    }

    static LineType read(JsonInput in) throws IOException {
        if (in.word().equals(Jsonl.EXPORT_FAILED)) {
            throw in.error(RdbException.Kind.TRUNCATED, "the rest of the export", "the line that ends a failed one")
                    .advise(
                            "Keys are missing. See what `rdbkit export` reported; `rdbkit salvage` rescues a damaged snapshot.");
        }
        LineType type = ALL.get(in.word());
        if (type == null) {
            throw in.unexpected("one of the types " + String.join(", ", ALL.keySet()));
        }
        return type;
    }

    boolean isHeader() {
        return label.equals(Jsonl.HEADER);
    }
}
