package io.rdbkit.converter;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ElementCursor;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.StreamCursor;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/**
 * The key that a {@link KeyTransform} is given, valid for that call. The header and the value are always the input's,
 * whatever has been changed. The value may be read more than once; each reading ends the one before. Do not implement
 * this interface.
 */
public interface KeyEdit extends KeyHeader {
    /** Gives the key another name. Names that then repeat follow the {@link DuplicatePolicy}. */
    void rename(Bytes name);

    /** Puts the key in another database. */
    void moveTo(int database);

    /** Gives the key another expiry, in milliseconds since 1970, or {@link KeyHeader#NO_EXPIRY}. */
    void expireAt(long millis);

    /** Leaves the key out. */
    void drop();

    /** Gives the key another value, of any type. The old one can still be read while the new one is written. */
    ValueWriter replaceValue() throws IOException;

    /** As {@link RdbReader#openString()}. */
    InputStream openString() throws IOException;

    /** As {@link RdbReader#elements()}. */
    ElementCursor elements() throws IOException;

    /** As {@link RdbReader#stream()}. */
    StreamCursor stream() throws IOException;

    /** As {@link RdbReader#readString()}. */
    Bytes readString() throws IOException;

    /** As {@link RdbReader#readMembers()}. */
    List<Bytes> readMembers() throws IOException;

    /** As {@link RdbReader#readHash()}. */
    Map<Bytes, Bytes> readHash() throws IOException;

    /** As {@link RdbReader#readSortedSet()}. */
    Map<Bytes, Double> readSortedSet() throws IOException;
}
