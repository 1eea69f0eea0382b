package io.rdbkit.inspector;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import java.util.Optional;

/** What one key costs on a server. Do not implement this interface. */
public interface KeyEstimate {
    /** The name of the snapshot that has the key. */
    String input();

    /** The key's database. */
    int database();

    /** The key's name, cut to 1,024 bytes. */
    Bytes key();

    /** The length of the whole name. */
    long keyLength();

    /** The whole name, unless it is longer than 1,024,000 bytes divided by the number of keys to be listed. */
    Optional<Bytes> wholeKey();

    /** The name as {@link Bytes#abbreviate} gives it, with its true length if it is cut. */
    default String abbreviateKey(int maxByteCount) {
        int shown = Math.min(maxByteCount, key().length());
        return Bytes.of(key().toByteArray(), 0, shown) + (shown < keyLength() ? "... (" + keyLength() + " bytes)" : "");
    }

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

    /** For how long the key had not been used, or -1 if the file does not say. */
    long idleSeconds();

    /** The key's logarithmic access counter, from 0 to 255, or -1 if the file does not say. */
    int frequency();
}
