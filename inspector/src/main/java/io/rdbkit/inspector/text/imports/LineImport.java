package io.rdbkit.inspector.text.imports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.converter.encode.KeyAttributes;
import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.FileRecord;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one line after another, with its fields in any order, and makes each a record. */
final class LineImport implements Closeable {
    private static final Field[] FIELDS = {
        Field.DB,
        Field.KEY,
        Field.TYPE,
        Field.VALUE,
        Field.EXPIRES_AT_MS,
        Field.IDLE_SECONDS,
        Field.FREQUENCY,
        Field.METADATA,
        Field.MEMCACHED_FLAGS,
        Field.MODULE,
        Field.MODULE_VERSION,
        Field.RDB_TYPE,
        Field.NAME,
        Field.FORMAT,
        Field.VERSION,
        Field.RDB_VERSION,
        Field.DIALECT,
        Field.AUX
    };

    /** A reader would take an aux field of such a name for a part of a key. */
    private static final Set<String> KEYDB_AUX =
            Set.of(FileRecord.KEYDB_TIME_STAMP, FileRecord.KEYDB_MEMBER, FileRecord.KEYDB_MEMBER_EXPIRY);

    private final ValueEncoder encoder;
    private final ValueImport values;
    private final ByteString name = new ByteString();

    /** A value that is given as it is stored, which waits for the fields that say in which form. */
    private final ByteString stored = new ByteString();

    /** The JSON of a value that came before its type. */
    private final Spool earlyValue = new Spool();

    private final KeyAttributes key = new KeyAttributes();
    private LineType type = LineType.HEADER;
    private @Nullable HeaderLine header;
    private @Nullable String module;
    private long moduleVersion;
    private long rdbType;
    private boolean hasKey;

    LineImport(ValueEncoder encoder, KeyedHash hash) {
        this.encoder = encoder;
        values = new ValueImport(encoder, hash);
    }

    /** Reads the line's object to its end. */
    void read(JsonInput in) throws IOException {
        Fields fields = new Fields(in, FIELDS);
        key.clear();
        header = null;
        module = null;
        moduleVersion = -1;
        rdbType = -1;
        hasKey = false;
        for (Field field; (field = fields.next()) != null; ) {
            readField(field, fields, in);
        }
        fields.require(Field.TYPE);
        fields.allowOnly(type.fields(), type.label());
        if (type.isHeader()) {
            return;
        }
        if (type.keyType() != null || type.opcode() == Opcode.AUX) {
            fields.require(type.keyType() != null ? Field.KEY : Field.NAME);
        }
        fields.require(Field.VALUE);
        if (earlyValue.length() > 0) {
            try (earlyValue;
                    JsonInput replay = AnyJsonInput.replay(earlyValue, in)) {
                readValue(replay);
            }
        }
        if (type.isOpaque()) {
            ValueType keyType = type.keyType();
            StoredType form = keyType == null ? StoredType.STRING : storedForm(keyType, in);
            checkModule(StoredValues.check(form, stored, encoder, () -> open(in), in), in);
        }
    }

    private void readValue(JsonInput in) throws IOException {
        if (type.isOpaque()) {
            stored.read(in);
        } else {
            values.read(Objects.requireNonNullElse(type.keyType(), ValueType.STRING), in);
        }
    }

    /** The form that the line names, or else the type's first. */
    private StoredType storedForm(ValueType keyType, JsonInput in) throws RdbException {
        List<StoredType> forms = StoredType.formsOf(keyType);
        for (StoredType form : forms) {
            if (rdbType < 0 || form.code() == rdbType) {
                return form;
            }
        }
        throw in.errorIn(
                Field.RDB_TYPE,
                "one of " + forms.stream().map(StoredType::code).toList() + " for a " + keyType.label(),
                Long.toString(rdbType));
    }

    private void readField(Field field, Fields fields, JsonInput in) throws IOException {
        switch (field) {
            case TYPE -> type = LineType.read(in);
            case KEY, NAME -> {
                name.read(in);
                hasKey = field == Field.KEY;
            }
            case VALUE -> {
                if (fields.has(Field.TYPE)) {
                    readValue(in);
                } else {
                    in.saveTo(earlyValue);
                }
            }
            case MODULE -> module = in.word();
            case MODULE_VERSION -> moduleVersion = Numbers.integer(in, 0, Long.MAX_VALUE);
            case RDB_TYPE -> rdbType = Numbers.integer(in, 0, 255);
            case FORMAT, VERSION, RDB_VERSION, DIALECT, AUX -> {
                header = header == null ? new HeaderLine() : header;
                header.read(field, in, name);
            }
            default -> KeyLine.read(field, in, key);
        }
    }

    boolean isKey() {
        return type.keyType() != null;
    }

    int database() {
        return key.database;
    }

    /** Writes a key's record, and returns the dialect in which to read it. */
    Dialect writeKey(RdbOutput out) throws IOException {
        return encoder.writeKey(name, key, out);
    }

    boolean isHeader() {
        return type.isHeader();
    }

    /** What the line says of the snapshot that it came from, which is nothing unless it is a header. */
    FileHeader source() {
        return (header == null ? new HeaderLine() : header).toFileHeader();
    }

    /** Returns a decoder that is on the line's record. */
    RecordDecoder open(JsonInput in) throws IOException {
        if (isKey()) {
            try {
                return encoder.openKey(name, key);
            } catch (RdbException e) {
                // Stored bytes that do not parse have an offset. What has none is a clash with the key's attributes.
                Field clashing = key.memcachedFlags != 0 ? Field.MEMCACHED_FLAGS : Field.METADATA;
                throw e.offset().isPresent() ? e : in.errorIn(clashing, e.expected(), e.found());
            }
        }
        if (type.opcode() != Opcode.AUX) {
            return encoder.openFileRecord(type.opcode(), null);
        }
        String auxName = new String(name.start(), ISO_8859_1);
        if (KEYDB_AUX.contains(auxName)) {
            throw in.errorIn(Field.NAME, "an aux field of the snapshot", auxName + ", which belongs to a key");
        }
        return encoder.openFileRecord(Opcode.AUX, name);
    }

    private void checkModule(RecordDecoder record, JsonInput in) throws RdbException {
        if (module != null && !module.equals(record.module().name())) {
            throw in.errorIn(
                    Field.MODULE, "the payload's module, " + record.module().name(), JsonInput.quote(module));
        }
        if (moduleVersion >= 0 && moduleVersion != record.module().version()) {
            throw in.errorIn(
                    Field.MODULE_VERSION,
                    "the payload's version, " + record.module().version(),
                    Long.toString(moduleVersion));
        }
    }

    /** Adds the line's key to an error, if it has been read. */
    RdbException locate(RdbException error) throws IOException {
        return hasKey && error.line().isPresent() ? error.inKey(key.database, Bytes.of(name.start())) : error;
    }

    /** Says that no line is being read. */
    void end() {
        hasKey = false;
    }

    @Override
    public void close() throws IOException {
        try (values;
                name;
                stored) {
            earlyValue.close();
        }
    }
}
