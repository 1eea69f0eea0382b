package io.rdbkit.replay.value;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.ValueType;
import java.io.IOException;

/** What a key holds. */
public sealed interface Value
        permits ArrayValue, HashValue, ListValue, SetValue, SortedSetValue, StoredValue, StreamValue, StringValue {
    ValueType type();

    /** Whether this is a collection with no element, which a server does not keep. */
    boolean isEmpty();

    /** Makes the calls that come between a sink's {@code begin} and {@code end}. */
    void pourInto(ValueSink sink) throws IOException;
}
