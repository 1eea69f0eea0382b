package io.rdbkit.converter.encode;

import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.io.Closeable;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A record in the making, in three parts that are written in any order: the head, up to the key's name; the value's
 * lead, such as its count; and its body, of any size. The draft also owns the other sections of its encoder.
 */
final class Draft implements Closeable {
    private final List<Section> sections = new ArrayList<>();
    private final Map<Dialect, RecordDecoder> decoders = new EnumMap<>(Dialect.class);
    private final @Nullable Lzf lzf;
    private final Section head;
    final Section lead;
    final Section body;
    StoredType type = StoredType.STRING;

    /** The one family of servers in whose files the value can be stored, or null if all have a way. */
    @Nullable
    Dialect dialect;

    private Map<String, String> aux = Map.of();
    long recordLength;

    Draft(@Nullable Lzf lzf) {
        this.lzf = lzf;
        head = newSection();
        lead = newSection();
        body = newSection();
    }

    Section newSection() {
        Spool spool = new Spool();
        Section section = new Section(spool, new RdbOutput(spool, lzf, true));
        sections.add(section);
        return section;
    }

    void setAux(Map<String, String> headerAux) throws IOException {
        aux = headerAux;
        closeDecoders();
    }

    void clear() throws IOException {
        lead.close();
        body.close();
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
        lead.out.writeLength(body.count());
    }

    RdbOutput beginHead() throws IOException {
        head.close();
        return head.out;
    }

    /** Returns a decoder that is on the record. */
    RecordDecoder open(Dialect inDialect, int database) throws IOException {
        RecordDecoder decoder = decoderFor(inDialect);
        lead.spool.writeTo(head.spool);
        recordLength = head.spool.length() + body.spool.length();
        if (body.spool.isInMemory()) {
            body.spool.writeTo(head.spool);
            decoder.readFrom(head.spool, database);
        } else {
            decoder.input().pointAt(new SequenceInputStream(head.spool.open(), body.spool.open()), 0);
            decoder.resume(database, recordLength);
            decoder.next();
        }
        return decoder;
    }

    /** Empties a section of counted items, and returns a decoder that reads them as a value of this type. */
    RecordDecoder reread(StoredType storedType, Section items) throws IOException {
        RdbOutput out = beginHead();
        out.writeByte(storedType.code());
        out.writeLength(0);
        items.moveCountedTo(out);
        RecordDecoder decoder = decoderFor(Dialect.REDIS);
        decoder.readFrom(head.spool, 0);
        return decoder;
    }

    RecordDecoder decoderFor(Dialect family) {
        RecordDecoder decoder = decoders.get(family);
        if (decoder == null) {
            decoder = RecordDecoder.detached("", new FileHeader(FileHeader.NEWEST_VALKEY_VERSION, family, aux));
            decoders.put(family, decoder);
        }
        return decoder;
    }

    private void closeDecoders() throws IOException {
        for (RecordDecoder decoder : decoders.values()) {
            decoder.close();
        }
        decoders.clear();
    }

    /** Empties every section, and leaves the draft ready for more. */
    void clearSections() throws IOException {
        for (Section section : sections) {
            section.close();
        }
    }

    @Override
    public void close() throws IOException {
        clearSections();
        closeDecoders();
    }
}
