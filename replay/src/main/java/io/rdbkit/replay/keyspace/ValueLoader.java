package io.rdbkit.replay.keyspace;

import io.rdbkit.converter.encode.ValuePourer;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.replay.value.StoredValue;
import io.rdbkit.replay.value.Value;
import io.rdbkit.replay.value.ValueBuilder;
import java.io.Closeable;
import java.io.IOException;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;

/** Turns a stored value into one that commands can change. */
public final class ValueLoader implements Closeable {
    private static final Set<ValueType> CHANGEABLE = EnumSet.of(
            ValueType.STRING,
            ValueType.LIST,
            ValueType.SET,
            ValueType.SORTED_SET,
            ValueType.HASH,
            ValueType.STREAM,
            ValueType.ARRAY);

    private final ValuePourer pourer = new ValuePourer();
    private final ValueBuilder builder = new ValueBuilder();
    private final Spool record = new Spool();
    private final Map<Dialect, RecordDecoder> decoders = new EnumMap<>(Dialect.class);

    /** The snapshot lends its hash templates. A {@code RESTORE} may bring a value of another family than its own. */
    public ValueLoader(RecordDecoder snapshot) {
        if (snapshot.hasSnapshot()) {
            decoders.put(snapshot.header().dialect(), snapshot.fork());
        }
    }

    Value load(StoredValue stored) throws IOException {
        if (!CHANGEABLE.contains(stored.type())) {
            throw CommandError.wrongType();
        }
        if (!stored.metadata().isEmpty()) {
            throw CommandError.unreplayable("the key has a module's metadata");
        }
        record.close();
        record.write(stored.form().code());
        record.write(0); // The length of a name that nobody needs.
        stored.bytes().writeTo(record);
        RecordDecoder decoder = decoderFor(stored.form());
        decoder.readFrom(record, 0);
        pourer.pour(decoder, builder);
        return builder.value();
    }

    private RecordDecoder decoderFor(StoredType form) {
        return decoders.computeIfAbsent(
                form.owner(),
                family ->
                        RecordDecoder.detached("", new FileHeader(FileHeader.NEWEST_VALKEY_VERSION, family, Map.of())));
    }

    /** For a command that makes a value by other means. */
    public ValueBuilder builder() {
        return builder;
    }

    @Override
    public void close() throws IOException {
        try (pourer;
                record) {
            for (RecordDecoder decoder : decoders.values()) {
                decoder.close();
            }
        }
    }
}
