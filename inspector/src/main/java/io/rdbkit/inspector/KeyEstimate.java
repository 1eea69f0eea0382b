package io.rdbkit.inspector;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;

/** What one key costs on a server. Do not implement this interface. */
public interface KeyEstimate {
    /** The key's database. */
    int database();

    /** The key's name, cut to 1,024 bytes. */
    Bytes key();

    /** The key's data type. */
    ValueType type();

    /** What {@code OBJECT ENCODING} would answer, or {@code unknown} where only the size of the data is known. */
    String encoding();

    /** What {@code MEMORY USAGE key SAMPLES 0} would answer. */
    long byteCount();

    /** The number of elements, fields or entries; for a string, its length. */
    long elementCount();

    /** The length of the longest member, field or value. */
    long largestElementLength();

    /** When the key expires, in milliseconds since 1970, or {@link KeyHeader#NO_EXPIRY}. */
    long expiresAtMillis();

    /** The key's logarithmic access counter, from 0 to 255, or -1 if the file does not say. */
    int frequency();
}
