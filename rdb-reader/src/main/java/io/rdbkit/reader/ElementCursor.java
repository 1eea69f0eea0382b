package io.rdbkit.reader;

import java.io.IOException;

/**
 * Walks a collection in the file's order, whatever its encoding. What it lends is valid until {@link #next()}. Asking
 * for a part that the type lacks throws {@link IllegalStateException}. Do not implement this interface.
 */
public interface ElementCursor {
    /** Moves to the next element, or returns false at the end. */
    boolean next() throws IOException;

    /** A list's element, the member of a set or sorted set, or the field of a hash or path hash. */
    ByteView member();

    /** The value in a hash, path hash or array. */
    ByteView value();

    /** The score in a sorted set. */
    double score() throws IOException;

    /** When this field or member expires, in milliseconds since 1970, or {@link KeyHeader#NO_EXPIRY}. */
    long expiresAtMillis() throws IOException;

    /** The position in an array, as an unsigned number. */
    long index();

    /** Where an array was last inserted into, as an unsigned number, or -1 if it never was or this is no array. */
    long insertIndex();

    /** The path that this field of a path hash is under. */
    ByteView path();
}
