package io.rdbkit.converter.encode;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Takes one value after another, element by element, whatever its encoding. Bytes are only borrowed for the call, and
 * an expiry may be {@link KeyHeader#NO_EXPIRY}. Between {@link #begin} and {@link #end}, each type takes these calls:
 *
 * <pre>
 * string, json   string
 * list, set      member*
 * sorted set     scored*
 * hash           field*
 * path hash      (field* endPath)*
 * array          indexed*  insertIndex?
 * stream         (field* endEntry)*  lastId?  counters?  generation*
 *                (pending* (owned* endConsumer)* released* endGroup)*
 *                (message* endProducer)*  idempotency?
 * any type       stored
 * </pre>
 *
 * <p>The parts of an entry, path, consumer, group or producer come before the call that names and ends it. Apart from
 * that, calls of different kinds may come in any order, as the fields of a JSON object do.
 */
public interface ValueSink {
    /** For a counter or a time that an older generation of streams does not have. */
    long NOT_GIVEN = Long.MIN_VALUE;

    void begin(ValueType type) throws IOException;

    void string(ByteView value) throws IOException;

    /** Only KeyDB and Dragonfly let a set's member expire, and no server a list's. */
    void member(ByteView member, long expiresAtMillis) throws IOException;

    void scored(ByteView member, double score, long expiresAtMillis) throws IOException;

    /** A field of a hash, or, with no expiry, of a path or a stream's entry. */
    void field(ByteView field, ByteView value, long expiresAtMillis) throws IOException;

    void endPath(ByteView path) throws IOException;

    void indexed(long index, ByteView value) throws IOException;

    void insertIndex(long index) throws IOException;

    /** Entries come in the order of their IDs. */
    void endEntry(long millis, long sequence) throws IOException;

    /** The highest ID that the stream has given out. By default it is the last entry's. */
    void lastId(StreamId id) throws IOException;

    /** By default these are worked out from the entries, as if none had ever been deleted. */
    void counters(StreamId firstId, StreamId maxDeletedId, long entriesAdded) throws IOException;

    /** Asks for at least this generation. By default it is the oldest that has a place for all that was given. */
    void generation(int atLeast) throws IOException;

    /** An entry that was delivered to the group. It must also be {@link #owned} or {@link #released}, once. */
    void pending(long millis, long sequence, long deliveredAtMillis, long deliveryCount) throws IOException;

    void owned(long millis, long sequence) throws IOException;

    /** {@code activeAtMillis} may be {@link #NOT_GIVEN}. */
    void endConsumer(ByteView name, long seenAtMillis, long activeAtMillis) throws IOException;

    void released(long millis, long sequence) throws IOException;

    /** {@code entriesRead} is -1 where the server did not know it, and may be {@link #NOT_GIVEN}. */
    void endGroup(ByteView name, StreamId lastId, long entriesRead) throws IOException;

    /** A message that the producer cannot add again, and the entry that it became. */
    void message(ByteView name, long millis, long sequence) throws IOException;

    void endProducer(ByteView name) throws IOException;

    void idempotency(long windowSeconds, long maxEntries, long addedCount, long repeatedCount) throws IOException;

    /** Returns where to write the whole value as it is stored. It is the only way in for a module's value. */
    OutputStream stored(StoredType form) throws IOException;

    void end() throws IOException;
}
