package io.rdbkit.converter;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ElementCursor;
import java.io.IOException;

/**
 * Takes a collection's elements one by one. A call that does not suit the collection's type, or that comes after the
 * value has ended, throws {@link IllegalStateException}. Do not implement this interface.
 */
public interface ElementWriter {
    /**
     * Makes the next field or member expire, at a time in milliseconds since 1970. Only KeyDB lets the members of a set
     * or sorted set expire; for another target that is a loss.
     */
    ElementWriter expiringAt(long millis);

    /** Adds to a list or a set. */
    ElementWriter add(Bytes member) throws IOException;

    /** Adds to a sorted set. */
    ElementWriter add(Bytes member, double score) throws IOException;

    /** Adds to a hash, or to a path hash's current path. */
    ElementWriter put(Bytes field, Bytes value) throws IOException;

    /** Adds to an array, at an unsigned index. */
    ElementWriter put(long index, Bytes value) throws IOException;

    /** Says where an array was last inserted into. */
    ElementWriter insertIndex(long index) throws IOException;

    /** Starts a path of a path hash. */
    ElementWriter path(Bytes path) throws IOException;

    /**
     * Adds the element that a cursor over the same type is on, without holding it in memory. Its expiry, its path and
     * an array's insert index come with it.
     */
    ElementWriter copy(ElementCursor element) throws IOException;
}
