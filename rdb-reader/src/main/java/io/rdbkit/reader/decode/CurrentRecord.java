package io.rdbkit.reader.decode;

import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.StreamCursor;
import io.rdbkit.reader.ValueType;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** What a caller may ask of the record that a {@link RecordDecoder} is on. */
public abstract sealed class CurrentRecord implements RdbReader, RdbInput.Context permits OpenFile {
    final RdbInput in = new RdbInput(this);
    final ValueReader value;
    final KeyPrefix prefix = new KeyPrefix();
    final FileRecord record = new FileRecord();
    final RdbString key = new RdbString();

    int database;

    @Nullable
    RecordKind kind;

    StoredType type = StoredType.STRING;
    long moduleId;
    long recordOffset;

    // What an edit has put in place of the current key's own name, database and value. Errors name the stored ones.
    private RdbString shownKey = key;
    private int shownDatabase = -1;
    CurrentRecord valueOwner = this;

    CurrentRecord(Templates templates) {
        value = new ValueReader(in, templates);
    }

    /** Gives the current key another name, which is borrowed until the next record. */
    public void rename(RdbString name) {
        shownKey = name;
    }

    /** Puts the current key, and no later one, in another database. */
    public void moveTo(int otherDatabase) {
        shownDatabase = otherDatabase;
    }

    /** Gives the current key the unread value of the key that another decoder is on, until the next record. */
    public void takeValueOf(RecordDecoder other) {
        valueOwner = other;
    }

    final void forgetKey() {
        prefix.clear();
        shownKey = key;
        shownDatabase = -1;
        valueOwner = this;
    }

    /** Whether the current record has a value that can only be copied or {@linkplain RecordDecoder#traceValue traced}. */
    public boolean hasOpaqueValue() {
        return kind == RecordKind.KEY
                ? storedType().layout().shape() == Shape.MODULE
                        || storedType().layout().shape() == Shape.CRON
                : kind == RecordKind.MODULE_AUX || kind == RecordKind.SLOT_IMPORT;
    }

    public ValueReader value() {
        return valueOwner.value;
    }

    /** The current key's prefix. On another record, it is one that still waits for its key. */
    public KeyPrefix prefix() {
        return prefix;
    }

    /** The body of the current record, if that is not a key. */
    public FileRecord record() {
        return record;
    }

    public StoredType storedType() {
        expect(RecordKind.KEY);
        return valueOwner.type;
    }

    @Override
    public RecordKind kind() {
        if (kind == null) {
            throw new IllegalStateException("not on a record; call next() first");
        }
        return kind;
    }

    @Override
    public long offset() {
        return recordOffset;
    }

    @Override
    public int database() {
        return shownDatabase < 0 ? database : shownDatabase;
    }

    @Override
    public RdbString key() {
        expect(RecordKind.KEY);
        return shownKey;
    }

    @Override
    public ValueType type() {
        return storedType().type();
    }

    @Override
    public String encoding() {
        return storedType().encoding();
    }

    @Override
    public long expiresAtMillis() {
        expect(RecordKind.KEY);
        return prefix.expiresAtMillis();
    }

    @Override
    public long idleSeconds() {
        expect(RecordKind.KEY);
        return prefix.idleSeconds();
    }

    @Override
    public int frequency() {
        expect(RecordKind.KEY);
        return prefix.frequency();
    }

    @Override
    public ModuleType module() {
        if (kind != RecordKind.MODULE_AUX && type() != ValueType.MODULE) {
            throw new IllegalStateException("a key of type " + type().label() + " belongs to no module");
        }
        return new ModuleType(valueOwner.moduleId);
    }

    @Override
    public RdbString auxName() {
        expect(RecordKind.AUX);
        return record.name();
    }

    @Override
    public RdbString auxValue() {
        expect(RecordKind.AUX);
        return record.value();
    }

    @Override
    public RdbString functionCode() {
        expect(RecordKind.FUNCTION);
        return record.value();
    }

    @Override
    public void copyValueTo(OutputStream out) throws IOException {
        value().copyTo(out);
    }

    @Override
    public InputStream openString() throws IOException {
        return value().openString();
    }

    @Override
    public Elements elements() throws IOException {
        return value().elements();
    }

    @Override
    public StreamCursor stream() throws IOException {
        return new StreamWalk(value().stream());
    }

    private void expect(RecordKind wanted) {
        if (kind != wanted) {
            throw new IllegalStateException("the current record is " + kind() + ", not " + wanted);
        }
    }

    @Override
    public ModuleDecoder moduleFields() throws IOException {
        return value.moduleFields();
    }
}
