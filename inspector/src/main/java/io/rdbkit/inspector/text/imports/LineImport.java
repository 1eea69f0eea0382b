package io.rdbkit.inspector.text.imports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.converter.function.FunctionLibrary;
import io.rdbkit.converter.report.Repeats;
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
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one line after another, with its fields in any order, and makes each a record. */
final class LineImport {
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

    private final JsonInput in;
    private final Draft draft;
    private final Draft scratch;
    private final ValueImport values;
    private final ByteString name;
    private final Spool earlyValue;

    private LineType type = LineType.HEADER;
    private KeyLine key = new KeyLine();
    private @Nullable HeaderLine header;
    private @Nullable String module;
    private long moduleVersion;
    private long rdbType;
    private boolean hasKey;

    LineImport(JsonInput in, Workspace workspace, Draft draft) {
        this.in = in;
        this.draft = draft;
        scratch = workspace.own(new Draft(workspace));
        values = new ValueImport(workspace, draft, scratch);
        name = workspace.newString();
        earlyValue = workspace.own(new Spool());
    }

    /** Reads the line's object to its end. */
    void read() throws IOException {
        Fields fields = new Fields(in, FIELDS);
        key = new KeyLine();
        header = null;
        module = null;
        moduleVersion = -1;
        rdbType = -1;
        hasKey = false;
        for (Field field; (field = fields.next()) != null; ) {
            readField(field, fields);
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
                    JsonInput replay = in.replay(earlyValue)) {
                values.read(type, replay);
            }
        }
        if (type.isOpaque() && type.keyType() != null) {
            draft.setType(storedForm(type.keyType()));
        }
    }

    /** The form that the line names, or else the type's first. */
    private StoredType storedForm(ValueType keyType) throws RdbException {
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

    private void readField(Field field, Fields fields) throws IOException {
        switch (field) {
            case TYPE -> type = LineType.read(in);
            case KEY, NAME -> {
                name.read(in);
                hasKey = field == Field.KEY;
            }
            case VALUE -> {
                if (fields.has(Field.TYPE)) {
                    values.read(type, in);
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
            default -> key.read(field, in, scratch);
        }
    }

    boolean isHeader() {
        return type.isHeader();
    }

    /** What the line says of the snapshot that it came from, which is nothing unless it is a header. */
    FileHeader source() {
        return (header == null ? new HeaderLine() : header).toFileHeader();
    }

    /** Returns a decoder that is on the line's record, and notes the name of a key or a library. */
    RecordDecoder open(RepeatFinder names, Map<Integer, Integer> movedDatabases) throws IOException {
        if (type.isOpaque()) {
            checkModule(OpaqueValues.check(draft, this::open, in));
        }
        RecordDecoder record = open();
        if (type.keyType() != null) {
            names.add(movedDatabases.getOrDefault(key.database, key.database), name, in.startLine());
        } else if (type.opcode() == Opcode.FUNCTION) {
            FunctionLibrary library = library(record);
            name.set(library.header().name(), in);
            names.add(Repeats.LIBRARIES, name, in.startLine());
            for (String function : library.load().functionNames()) {
                name.set(function, in);
                names.add(Repeats.FUNCTIONS, name, in.startLine());
            }
        }
        return record;
    }

    private RecordDecoder open() throws IOException {
        RdbOutput out = draft.beginRecord();
        if (type.keyType() != null) {
            Dialect dialect = key.dialectWith(draft, in);
            key.writePrefix(out);
            out.writeByte(draft.type.code());
            name.writeTo(out);
            return draft.openRecord(dialect, key.database);
        }
        out.writeByte(type.opcode());
        if (type.opcode() == Opcode.AUX) {
            String auxName = new String(name.start(), ISO_8859_1);
            if (KEYDB_AUX.contains(auxName)) {
                throw in.errorIn(Field.NAME, "an aux field of the snapshot", auxName + ", which belongs to a key");
            }
            name.writeTo(out);
        }
        return draft.openRecord(type.opcode() == Opcode.VALKEY_SLOT_IMPORT ? Dialect.VALKEY : Dialect.REDIS, 0);
    }

    private void checkModule(RecordDecoder record) throws RdbException {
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

    private FunctionLibrary library(RecordDecoder function) throws RdbException {
        try {
            return FunctionLibrary.of(function);
        } catch (RdbException e) {
            throw in.errorIn(Field.VALUE, e.expected(), e.found());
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
}
