package io.rdbkit.converter.encode;

import io.rdbkit.encodings.Lzf;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The one encoder: turns a value into a record, in fixed memory. It picks the encoding that the newest server would,
 * and a conversion then gives the record its target's form and counts what is lost, as for any other.
 *
 * <pre>{@code
 * encoder.begin(ValueType.HASH);
 * encoder.field(field, value, KeyHeader.NO_EXPIRY);
 * encoder.end();
 * conversion.addRecord(encoder.openKey(name, attributes));
 * }</pre>
 *
 * <p>It trusts its caller: members must differ, scores be numbers, and stream IDs rise. A collection with no element
 * becomes a record that a conversion drops. {@link #begin} forgets a value that was not ended.
 */
public final class ValueEncoder extends StreamEncoder implements Closeable {
    /** An array's value is stored as a string, of which a server makes a number where it can. */
    private static final int ARRAY_STRING_TAG = 0;

    private final CollectionEncoder collection;
    private final ListNodes list;
    private final Section pathRows;
    private ValueType type = ValueType.STRING;
    private boolean isOpen;
    private boolean isStored;
    private long insertIndex;

    /** Long strings are compressed unless {@code lzf} is null. The encoders and outputs of one thread may share it. */
    public ValueEncoder(@Nullable Lzf lzf) {
        super(new Draft(lzf));
        collection = new CollectionEncoder(draft);
        list = new ListNodes(new ListpackWriter(), draft.body);
        pathRows = draft.newSection();
    }

    /** Gives the records' header these aux fields. A conversion shifts expiries by the time of writing among them. */
    public void setAux(Map<String, String> aux) throws IOException {
        draft.setAux(aux);
    }

    @Override
    public void begin(ValueType valueType) throws IOException {
        if (isOpen) {
            draft.clearSections();
        }
        draft.clear();
        type = valueType;
        isOpen = true;
        isStored = false;
        switch (type) {
            case LIST -> list.start();
            case SET, SORTED_SET, HASH -> collection.begin(type);
            case STREAM -> beginStream();
            default -> insertIndex = -1;
        }
    }

    @Override
    public void string(ByteView value) throws IOException {
        draft.body.out.writeString(value);
    }

    @Override
    public void member(ByteView member, long expiresAtMillis) throws IOException {
        if (type == ValueType.LIST) {
            list.add(member);
        } else {
            collection.add(member, member, 0, expiresAtMillis);
        }
    }

    @Override
    public void scored(ByteView member, double score, long expiresAtMillis) throws IOException {
        collection.add(member, member, score, expiresAtMillis);
    }

    @Override
    public void field(ByteView field, ByteView value, long expiresAtMillis) throws IOException {
        if (type == ValueType.HASH) {
            collection.add(field, value, 0, expiresAtMillis);
        } else if (type == ValueType.STREAM) {
            nodes.field(field, value);
        } else {
            pathRows.add().writeString(field);
            pathRows.out.writeString(value);
        }
    }

    @Override
    public void endPath(ByteView path) throws IOException {
        draft.body.add().writeString(path);
        pathRows.moveCountedTo(draft.body.out);
    }

    @Override
    public void indexed(long index, ByteView value) throws IOException {
        RdbOutput out = draft.body.add();
        out.writeLength(index);
        out.writeLength(ARRAY_STRING_TAG);
        out.writeString(value);
    }

    @Override
    public void insertIndex(long index) {
        insertIndex = index;
    }

    @Override
    public OutputStream stored(StoredType form) {
        isStored = true;
        draft.setType(form);
        return draft.body.spool;
    }

    @Override
    public void end() throws IOException {
        if (!isStored) {
            endElements();
        }
        isOpen = false;
    }

    private void endElements() throws IOException {
        switch (type) {
            case STRING -> draft.setType(StoredType.STRING);
            case JSON -> draft.setType(StoredType.DRAGONFLY_JSON);
            case LIST -> {
                list.endNode();
                draft.setCounted(StoredType.LIST_QUICKLIST_2);
            }
            case SET, SORTED_SET, HASH -> collection.end();
            case STREAM -> endStream();
            case PATH_HASH -> draft.setCounted(StoredType.VALKEY_PATH_HASH);
            case ARRAY -> {
                draft.setCounted(StoredType.ARRAY);
                draft.lead.out.writeLength(insertIndex == -1 ? 0 : 1);
                if (insertIndex != -1) {
                    draft.lead.out.writeLength(insertIndex);
                }
            }
            default -> throw new IllegalStateException("a " + type.label() + " can only be given as it is stored");
        }
    }

    /**
     * Returns a decoder that is on the key with the value that has just ended, still unread. It is valid until the
     * encoder is next used, and this may be called again for the same value.
     *
     * @throws RdbException if no one family of servers stores both the value and the attributes
     */
    public RecordDecoder openKey(ByteView name, KeyAttributes key) throws IOException {
        Dialect dialect = dialectWith(key);
        writeHead(name, key, draft.beginHead());
        return draft.open(dialect, key.database);
    }

    /** Writes the record that {@link #openKey} would read, and returns the dialect in which to read it. */
    public Dialect writeKey(ByteView name, KeyAttributes key, RdbOutput out) throws IOException {
        Dialect dialect = dialectWith(key);
        writeHead(name, key, out);
        draft.lead.spool.writeTo(out.buffer());
        draft.body.spool.writeTo(out.buffer());
        return dialect;
    }

    /** Returns a decoder that is on a record which {@link #writeKey}, of any encoder, has written to the array. */
    public RecordDecoder openWritten(byte[] records, int from, int to, Dialect dialect, int database)
            throws IOException {
        RecordDecoder decoder = draft.decoderFor(dialect);
        decoder.input().pointAt(records, from, to, 0);
        decoder.resume(database, to - from);
        decoder.next();
        return decoder;
    }

    /** Opens a record that is not a key, such as an aux field or a library, with the value as its body. */
    public RecordDecoder openFileRecord(int opcode, @Nullable ByteView auxName) throws IOException {
        RdbOutput out = draft.beginHead();
        out.writeByte(opcode);
        if (auxName != null) {
            out.writeString(auxName);
        }
        return draft.open(opcode == Opcode.VALKEY_SLOT_IMPORT ? Dialect.VALKEY : Dialect.REDIS, 0);
    }

    /** How the value that has just ended is stored. */
    public StoredType storedType() {
        return draft.type;
    }

    /** The size of the record that was opened last. */
    public long recordLength() {
        return draft.recordLength;
    }

    private void writeHead(ByteView name, KeyAttributes key, RdbOutput out) throws IOException {
        key.writePrefix(out);
        out.writeByte(draft.type.code());
        out.writeString(name);
    }

    private Dialect dialectWith(KeyAttributes key) throws RdbException {
        Dialect needed = draft.dialect;
        if (!key.metadata.isEmpty()) {
            needed = both(needed, Dialect.REDIS, "metadata");
        }
        if (key.memcachedFlags != 0) {
            needed = both(needed, Dialect.DRAGONFLY, "memcached flags");
        }
        return needed == null ? Dialect.REDIS : needed;
    }

    private static Dialect both(@Nullable Dialect needed, Dialect wanted, String attribute) throws RdbException {
        if (needed != null && needed != wanted) {
            throw new RdbException(
                    RdbException.Kind.DAMAGED,
                    -1,
                    "a key that some server can hold",
                    attribute + " with data that only " + needed.name().toLowerCase(Locale.ROOT) + " stores so");
        }
        return wanted;
    }

    @Override
    public void close() throws IOException {
        draft.close();
    }
}
