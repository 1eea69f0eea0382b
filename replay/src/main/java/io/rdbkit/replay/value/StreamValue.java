package io.rdbkit.replay.value;

import static java.util.Objects.requireNonNullElse;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A stream, with its counters and consumer groups. */
public final class StreamValue implements Value {
    public static final StreamId ZERO = new StreamId(0, 0);

    public final StreamEntries entries = new StreamEntries();

    /** By name, which must be a copy. */
    public final Map<Slice, StreamGroup> groups = new TreeMap<>();

    public StreamId lastId = ZERO;
    public StreamId maxDeletedId = ZERO;
    public long entriesAdded;
    private @Nullable Idempotency idempotency;

    public StreamValue() {}

    public Idempotency idempotency() {
        if (idempotency == null) {
            idempotency = new Idempotency();
        }
        return idempotency;
    }

    @Override
    public ValueType type() {
        return ValueType.STREAM;
    }

    /** A stream with no entry is still a key. */
    @Override
    public boolean isEmpty() {
        return false;
    }

    @Override
    public void pourInto(ValueSink sink) throws IOException {
        entries.pourInto(sink);
        sink.lastId(lastId);
        sink.counters(requireNonNullElse(entries.firstId(), ZERO), maxDeletedId, entriesAdded);
        for (Map.Entry<Slice, StreamGroup> group : groups.entrySet()) {
            group.getValue().pourInto(group.getKey(), sink);
        }
        if (idempotency != null) {
            idempotency.pourInto(sink);
        }
    }
}
