package io.rdbkit.converter;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ConsumerGroup;
import io.rdbkit.reader.StreamConsumer;
import io.rdbkit.reader.StreamCounters;
import io.rdbkit.reader.StreamCursor;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.StreamIdempotency;
import java.io.IOException;
import java.util.OptionalLong;

/**
 * Takes a stream's entries, in the order of their IDs, and whatever else it holds. What is not given is worked out from
 * the entries, as a server does. A call out of place throws {@link IllegalStateException}. Do not implement this
 * interface.
 */
public interface StreamWriter {
    /** Starts an entry, which needs at least one field. */
    StreamWriter entry(StreamId id) throws IOException;

    /** Adds a field to the current entry. Fields may repeat. */
    StreamWriter field(Bytes field, Bytes value) throws IOException;

    /** Adds the entry that a cursor is on, with the fields that it has not yet passed. */
    StreamWriter copyEntry(StreamCursor entry) throws IOException;

    /** Gives the highest ID that the stream has given out. */
    StreamWriter lastId(StreamId id) throws IOException;

    /** Gives the stream's counters. */
    StreamWriter counters(StreamCounters counters) throws IOException;

    /** Starts a consumer group. The arguments are as in {@link ConsumerGroup}. */
    StreamWriter group(Bytes name, StreamId lastId, OptionalLong entriesRead) throws IOException;

    /** Starts a consumer of the current group. */
    StreamWriter consumer(StreamConsumer consumer) throws IOException;

    /** Adds an entry that the current consumer has been given and has not acknowledged. */
    StreamWriter pending(StreamId id, long deliveredAtMillis, long deliveryCount) throws IOException;

    /** Adds a pending entry of the current group that no consumer holds. */
    StreamWriter released(StreamId id, long deliveredAtMillis, long deliveryCount) throws IOException;

    /** Adds a whole group that a reader gave. */
    StreamWriter copyGroup(ConsumerGroup group) throws IOException;

    /** Gives the idempotency settings and the producers' messages. */
    StreamWriter idempotency(StreamIdempotency idempotency) throws IOException;

    /** Copies all that a stream holds besides its entries. This reads its groups into memory. */
    default StreamWriter copyRest(StreamCursor stream) throws IOException {
        lastId(stream.readLastId());
        if (stream.readCounters().isPresent()) {
            counters(stream.readCounters().get());
        }
        for (ConsumerGroup group : stream.readGroups()) {
            copyGroup(group);
        }
        return stream.readIdempotency().isPresent()
                ? idempotency(stream.readIdempotency().get())
                : this;
    }
}
