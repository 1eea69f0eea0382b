package io.rdbkit.replay.value;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.util.List;

/**
 * A value as a snapshot or a {@code RESTORE} payload has it. It stays so until a command looks inside, so a key that
 * is only renamed or given an expiry keeps its bytes, even if they are a module's.
 */
public record StoredValue(StoredType form, Slice bytes, List<KeyPrefix.Metadata> metadata) implements Value {
    @Override
    public ValueType type() {
        return form.type();
    }

    @Override
    public boolean isEmpty() {
        return false;
    }

    @Override
    public void pourInto(ValueSink sink) throws IOException {
        bytes.writeTo(sink.stored(form));
    }
}
