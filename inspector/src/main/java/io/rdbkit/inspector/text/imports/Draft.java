package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.io.Closeable;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A value in stored form, as a short lead and a body of any size. It is drafted in the newest encoding that suits it,
 * and the conversion then gives it the form that the target loads.
 */
final class Draft implements Closeable {
    final Section lead;
    final Section body;
    StoredType type = StoredType.STRING;

    /** The one family of servers in whose files the value can be stored, unless all have a way. */
    @Nullable
    Dialect dialect;

    private final Section head;
    private final Map<Dialect, RecordDecoder> decoders = new EnumMap<>(Dialect.class);
    private Map<String, String> aux = Map.of();
    private long length;

    Draft(Workspace workspace) {
        lead = workspace.newSection();
        body = workspace.newSection();
        head = workspace.newSection();
    }

    /** Gives the decoders the source's time of writing, by which a conversion may shift expiries. */
    void setAux(Map<String, String> headerAux) {
        aux = headerAux;
    }

    void clear() throws IOException {
        lead.clear();
        body.clear();
        dialect = null;
    }

    void setType(StoredType storedType) {
        type = storedType;
        boolean isShared = type.isKnownTo(Dialect.REDIS) && type.isKnownTo(Dialect.VALKEY);
        dialect = isShared ? null : type.owner();
    }

    /** Makes the value a count of the body's items, and those. */
    void setCounted(StoredType storedType) throws IOException {
        setType(storedType);
        lead.out.writeLength(body.count);
    }

    /** Starts what goes before the value in its record. */
    RdbOutput beginRecord() throws IOException {
        head.clear();
        return head.out;
    }

    /** Returns a decoder that is on the record. */
    RecordDecoder openRecord(Dialect inDialect, int database) throws IOException {
        RecordDecoder decoder = decoders.computeIfAbsent(
                inDialect,
                unused -> RecordDecoder.detached("", new FileHeader(FileHeader.NEWEST_VALKEY_VERSION, inDialect, aux)));
        lead.spool.writeTo(head.spool);
        length = head.spool.length() + body.spool.length();
        if (body.spool.isInMemory()) {
            body.spool.writeTo(head.spool);
            decoder.readFrom(head.spool, database);
        } else {
            decoder.input().pointAt(new SequenceInputStream(head.spool.open(), body.spool.open()), 0);
            decoder.resume(database, length);
            decoder.next();
        }
        return decoder;
    }

    /** Returns a decoder that is on the value, under an empty key. */
    RecordDecoder openValue() throws IOException {
        RdbOutput out = beginRecord();
        out.writeByte(type.code());
        out.writeLength(0);
        return openRecord(dialect == null ? Dialect.REDIS : dialect, 0);
    }

    /** The size of the record that was opened last. */
    long recordLength() {
        return length;
    }

    @Override
    public void close() throws IOException {
        for (RecordDecoder decoder : decoders.values()) {
            decoder.close();
        }
    }
}
