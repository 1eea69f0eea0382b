package io.rdbkit.reader;

import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Walks a stream's live entries in order, then gives all else that it holds. The {@code read} methods may be called in
 * any order, and again. Do not implement this interface.
 */
public interface StreamCursor {
    /** Moves to the next entry, or returns false after the last. */
    boolean nextEntry() throws IOException;

    /** The entry's ID. */
    StreamId id();

    /** Moves to the entry's next field, or returns false after the last. Fields may repeat. */
    boolean nextField() throws IOException;

    /** The field's name, borrowed until the cursor moves. */
    ByteView field();

    /** The field's value, borrowed until the cursor moves. */
    ByteView value();

    /** Skips any entries that are left, and returns the highest ID that the stream has given out. */
    StreamId readLastId() throws IOException;

    /** Skips any entries that are left, and returns the counters, which snapshots before Redis 7.0 lack. */
    Optional<StreamCounters> readCounters() throws IOException;

    /** Skips any entries that are left, and reads all consumer groups into memory. */
    List<ConsumerGroup> readGroups() throws IOException;

    /** Reads the groups, and then the producers' messages, into memory. Snapshots before Redis 8.6 have none. */
    Optional<StreamIdempotency> readIdempotency() throws IOException;
}
