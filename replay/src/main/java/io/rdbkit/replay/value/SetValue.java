package io.rdbkit.replay.value;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import java.io.IOException;

/** A set: names with no values. */
public final class SetValue extends NameTable implements Value {
    public SetValue() {}

    public void include(Slice member) {
        if (!contains(member)) {
            add(member, 0);
        }
    }

    @Override
    public ValueType type() {
        return ValueType.SET;
    }

    @Override
    public void pourInto(ValueSink sink) throws IOException {
        for (long entry = first(); entry != NONE; entry = next(entry)) {
            sink.member(name(entry), KeyHeader.NO_EXPIRY);
        }
    }
}
