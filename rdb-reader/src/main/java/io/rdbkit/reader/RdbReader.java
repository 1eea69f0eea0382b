package io.rdbkit.reader;

import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Reads a snapshot record by record, in fixed memory. Each key's header comes first; the caller then reads its value
 * in one of the ways below, once, or moves on, which skips it.
 *
 * <pre>{@code
 * try (RdbReader reader = RdbReader.open(Path.of("dump.rdb"))) {
 *     while (reader.nextKey()) {
 *         if (reader.type() == ValueType.HASH) {
 *             System.out.println(reader.key() + " " + reader.readHash());
 *         }
 *     }
 * }
 * }</pre>
 *
 * <p>Bad input throws {@link RdbException}. The checksum comes last in a file, so what was read is known to be
 * intact only once {@link #next()} has returned false. A call that does not suit the current record throws {@link
 * IllegalStateException}. A reader is not thread-safe. Do not implement this interface: it may gain methods.
 */
public interface RdbReader extends KeyHeader, Closeable {

    /** Opens a file, which may be compressed or archived, and reads its header. */
    static RdbReader open(Path path) throws IOException {
        return open(Source.of(path));
    }

    /** Opens a source and reads its header. */
    static RdbReader open(Source source) throws IOException {
        return RecordDecoder.open(source);
    }

    /** The format version in the header: 1 to 15 for Redis, 80 and up for Valkey 9. */
    int rdbVersion();

    /** Which family of servers wrote the file, as far as has been read. KeyDB may show itself only later. */
    Dialect dialect();

    /** Moves to the next record. At the end it verifies the checksum and returns false. */
    boolean next() throws IOException;

    /** Moves to the next key, past any other records. */
    default boolean nextKey() throws IOException {
        while (next()) {
            if (kind() == RecordKind.KEY) {
                return true;
            }
        }
        return false;
    }

    /** What the current record is. */
    RecordKind kind();

    /** Where the current record starts, in bytes from the start of the snapshot. */
    long offset();

    /** Skips whatever is unread of the current record's value, and returns the offset at which the record ends. */
    long skipRest() throws IOException;

    /** The module that owns a {@link ValueType#MODULE} value or a {@link RecordKind#MODULE_AUX} record. */
    ModuleType module();

    /** The name of an {@link RecordKind#AUX} field, borrowed until the next record. */
    ByteView auxName();

    /** The value of an {@link RecordKind#AUX} field, borrowed until the next record. */
    ByteView auxValue();

    /** The source of a {@link RecordKind#FUNCTION} library, borrowed until the next record. */
    ByteView functionCode();

    /** Copies the value, or a module's aux data, exactly as it is stored. */
    void copyValueTo(OutputStream out) throws IOException;

    /** Opens a string or JSON value of any size. The stream is valid until the next record. */
    InputStream openString() throws IOException;

    /** Walks a list, set, sorted set, hash, array or path hash. The cursor is valid until the next record. */
    ElementCursor elements() throws IOException;

    /** Walks a stream. The cursor is valid until the next record. */
    StreamCursor stream() throws IOException;

    /** Walks the fields of a {@link ValueType#MODULE} value. The cursor is valid until the next record. */
    ModuleCursor moduleFields() throws IOException;

    /** Reads a whole string or JSON value into memory. */
    default Bytes readString() throws IOException {
        return Bytes.of(openString().readAllBytes());
    }

    /** Reads a whole list or set into memory, in the file's order. */
    default List<Bytes> readMembers() throws IOException {
        List<Bytes> members = new ArrayList<>();
        for (ElementCursor elements = elements(); elements.next(); ) {
            members.add(elements.member().toBytes());
        }
        return members;
    }

    /** Reads a whole hash into memory, in the file's order. Field expiries are only in {@link #elements()}. */
    default Map<Bytes, Bytes> readHash() throws IOException {
        Map<Bytes, Bytes> fields = new LinkedHashMap<>();
        for (ElementCursor elements = elements(); elements.next(); ) {
            fields.put(elements.member().toBytes(), elements.value().toBytes());
        }
        return fields;
    }

    /** Reads a whole sorted set into memory, in the file's order, which need not be that of the scores. */
    default Map<Bytes, Double> readSortedSet() throws IOException {
        Map<Bytes, Double> scores = new LinkedHashMap<>();
        for (ElementCursor elements = elements(); elements.next(); ) {
            scores.put(elements.member().toBytes(), elements.score());
        }
        return scores;
    }

    /** How the snapshot ended, once {@link #next()} has returned false. */
    Ending ending();
}
