package io.rdbkit.converter;

import io.rdbkit.reader.ValueType;

/** Keys whose values changed their encoding in the same way. Do not implement this interface. */
public interface Reencoding {
    /** The keys' type in the input. */
    ValueType type();

    /** The encoding in the input, such as {@code ziplist}. */
    String from();

    /** The encoding in the output, such as {@code listpack}. */
    String to();

    /** How many keys. */
    long keyCount();
}
