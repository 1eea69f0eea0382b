package io.rdbkit.converter;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyHeader;
import java.io.IOException;

/**
 * A key that an {@link RdbWriter} has started. It must be given a value before the writer moves on, and until then its
 * header can be changed. Do not implement this interface.
 */
public interface NewKey extends ValueWriter {
    /** Gives the key another name. */
    NewKey named(Bytes name) throws IOException;

    /** Puts the key in this database. Keys may come in any order of databases. */
    NewKey inDatabase(int database);

    /** Makes the key expire at a time in milliseconds since 1970, or never for {@link KeyHeader#NO_EXPIRY}. */
    NewKey expiringAt(long millis);

    /** Tells a server that evicts by LRU for how long the key has not been used. */
    NewKey idleFor(long seconds);

    /** Gives a server that evicts by LFU the key's access counter, from 0 to 255. */
    NewKey withFrequency(int frequency);
}
