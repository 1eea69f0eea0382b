package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a line says about its key, besides the name and the value. */
final class KeyLine {
    private static final long MAX_UNSIGNED_INT = 0xFFFFFFFFL;
    private static final int HAS_MEMCACHED_FLAGS = 2;

    int database;
    private long expiresAtMillis = KeyHeader.NO_EXPIRY;
    private long idleSeconds = -1;
    private int frequency = -1;
    private int memcachedFlags;
    private final List<KeyPrefix.Metadata> metadata = new ArrayList<>();

    void read(Field field, JsonInput in, Draft scratch) throws IOException {
        switch (field) {
            case DB -> database = (int) Numbers.integer(in, 0, Limits.MAX_DATABASE);
            case EXPIRES_AT_MS -> expiresAtMillis = Numbers.signed(in);
            case IDLE_SECONDS -> idleSeconds = Numbers.integer(in, 0, Long.MAX_VALUE);
            case FREQUENCY -> frequency = (int) Numbers.integer(in, 0, 255);
            case MEMCACHED_FLAGS -> memcachedFlags = (int) Numbers.integer(in, 0, MAX_UNSIGNED_INT);
            default -> {
                in.expectArray("an array of metadata");
                while (in.nextItem()) {
                    metadata.add(readMetadata(in, scratch));
                }
            }
        }
    }

    private KeyPrefix.Metadata readMetadata(JsonInput in, Draft scratch) throws IOException {
        Fields fields = new Fields(in, Field.NAME, Field.CLASS, Field.VALUE);
        scratch.clear();
        ByteString stored = new ByteString(scratch.body.spool);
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
        KeyPrefix.Metadata read = new KeyPrefix.Metadata(classSpec, Bytes.of(stored.toArray(in)));
        if (fields.has(Field.NAME) && !name.equals(read.name())) {
            throw in.errorIn(Field.NAME, "the class's name, " + read.name(), JsonInput.quote(name));
        }
        if (metadata.size() == Limits.MAX_METADATA_CLASSES
                || metadata.stream().anyMatch(other -> other.name().equals(read.name()))) {
            throw in.errorIn(
                    Field.CLASS,
                    "at most " + Limits.MAX_METADATA_CLASSES + " classes, each once",
                    "one more, " + read.name());
        }
        // It has the form of a module's value, less the module's ID.
        scratch.setType(StoredType.MODULE);
        scratch.lead.out.writeLength(0);
        OpaqueValues.check(scratch, scratch::openValue, in);
        return read;
    }

    /** The family of servers whose files have a place for both this and the value. */
    Dialect dialectWith(Draft value, JsonInput in) throws RdbException {
        Dialect needed = value.dialect;
        if (!metadata.isEmpty()) {
            needed = both(needed, Dialect.REDIS, Field.METADATA, in);
        }
        if (memcachedFlags != 0) {
            needed = both(needed, Dialect.DRAGONFLY, Field.MEMCACHED_FLAGS, in);
        }
        return needed == null ? Dialect.REDIS : needed;
    }

    private static Dialect both(@Nullable Dialect needed, Dialect wanted, Field field, JsonInput in)
            throws RdbException {
        if (needed != null && needed != wanted) {
            throw in.errorIn(
                    field,
                    "a key that some server can hold",
                    "this field with data that only " + needed.name().toLowerCase(Locale.ROOT) + " stores so");
        }
        return wanted;
    }

    void writePrefix(RdbOutput out) throws IOException {
        if (expiresAtMillis != KeyHeader.NO_EXPIRY) {
            out.writeByte(Opcode.EXPIRY_MILLIS);
            out.writeLongLe(expiresAtMillis);
        }
        out.writeAccessHints(idleSeconds, frequency);
        if (memcachedFlags != 0) {
            out.writeByte(Opcode.DRAGONFLY_KEY_FLAGS);
            out.writeIntLe(HAS_MEMCACHED_FLAGS);
            out.writeIntLe(memcachedFlags);
        }
        if (!metadata.isEmpty()) {
            out.writeMetadata(metadata);
        }
    }
}
