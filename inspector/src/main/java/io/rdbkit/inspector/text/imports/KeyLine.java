package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.KeyAttributes;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Parses what a line says about its key, besides the name and the value. */
final class KeyLine {
    private static final long MAX_UNSIGNED_INT = 0xFFFFFFFFL;

    private KeyLine() {}

    static void read(Field field, JsonInput in, KeyAttributes key) throws IOException {
        switch (field) {
            case DB -> key.database = (int) Numbers.integer(in, 0, Limits.MAX_DATABASE);
            case EXPIRES_AT_MS -> key.expiresAtMillis = Numbers.signed(in);
            case IDLE_SECONDS -> key.idleSeconds = Numbers.integer(in, 0, Long.MAX_VALUE);
            case FREQUENCY -> key.frequency = (int) Numbers.integer(in, 0, 255);
            case MEMCACHED_FLAGS -> key.memcachedFlags = (int) Numbers.integer(in, 0, MAX_UNSIGNED_INT);
            default -> {
                key.metadata = new ArrayList<>();
                try (ByteString stored = new ByteString();
                        ValueEncoder scratch = new ValueEncoder(null)) {
                    for (in.expectArray("an array of metadata"); in.nextItem(); ) {
                        key.metadata.add(readMetadata(in, key.metadata, stored, scratch));
                    }
                }
            }
        }
    }

    private static KeyPrefix.Metadata readMetadata(
            JsonInput in, List<KeyPrefix.Metadata> earlier, ByteString stored, ValueEncoder scratch)
            throws IOException {
        Fields fields = new Fields(in, Field.NAME, Field.CLASS, Field.VALUE);
        String name = "";
        int classSpec = 0;
        for (Field field; (field = fields.next()) != null; ) {
            switch (field) {
                case NAME -> name = in.word();
                case CLASS -> classSpec = (int) Numbers.integer(in, 0, MAX_UNSIGNED_INT);
                default -> stored.read(in);
            }
        }
        fields.require(Field.CLASS, Field.VALUE);
        if (stored.length() >= EntryWriter.MAX_BYTE_COUNT) {
            throw in.error(RdbException.Kind.LIMIT, "under 1 GiB", stored.length() + " bytes");
        }
        KeyPrefix.Metadata read = new KeyPrefix.Metadata(classSpec, stored.toBytes());
        if (fields.has(Field.NAME) && !name.equals(read.name())) {
            throw in.errorIn(Field.NAME, "the class's name, " + read.name(), JsonInput.quote(name));
        }
        if (earlier.size() == Limits.MAX_METADATA_CLASSES
                || earlier.stream().anyMatch(other -> other.name().equals(read.name()))) {
            throw in.errorIn(
                    Field.CLASS,
                    "at most " + Limits.MAX_METADATA_CLASSES + " classes, each once",
                    "one more, " + read.name());
        }
        // It has the form of a module's value, less the module's ID, for which a zero stands in.
        stored.reset().write(0);
        stored.spool().write(read.stored().toByteArray());
        StoredValues.check(
                StoredType.MODULE, stored, scratch, () -> scratch.openKey(new RdbString(), new KeyAttributes()), in);
        return read;
    }
}
