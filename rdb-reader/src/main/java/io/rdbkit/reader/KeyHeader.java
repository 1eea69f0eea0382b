package io.rdbkit.reader;

import io.rdbkit.reader.decode.HashSlot;

/** What is known of a key before its value is read. Do not implement this interface: it may gain methods. */
public interface KeyHeader {
    /** What {@link #expiresAtMillis()} returns for a key that never expires. */
    long NO_EXPIRY = -1;

    /** The key's database. */
    int database();

    /** The key's name, borrowed until the next record. */
    ByteView key();

    /** The key's data type. */
    ValueType type();

    /** How the value is stored, such as {@code ziplist}, {@code listpack} or {@code hashtable}. */
    String encoding();

    /** When the key expires, in milliseconds since 1970, or {@link #NO_EXPIRY}. It may be in the past. */
    long expiresAtMillis();

    /** For how long the key had not been used, or -1 if the file does not say. */
    long idleSeconds();

    /** The key's logarithmic access counter, from 0 to 255, or -1 if the file does not say. */
    int frequency();

    /** The key's slot in a cluster, from 0 to 16383. A hash tag such as {@code {user1}} counts. */
    default int slot() {
        ByteView key = key();
        return HashSlot.of(key.array(), key.offset(), (int) key.length());
    }
}
