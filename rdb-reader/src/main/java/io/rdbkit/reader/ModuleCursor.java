package io.rdbkit.reader;

import java.io.IOException;

/**
 * Walks the fields of a module's value, in the order in which the module saved them. Only the module knows what they
 * mean. Asking for a part that the field lacks throws {@link IllegalStateException}. Do not implement this interface.
 */
public interface ModuleCursor {
    /** The kinds of field that a module can save. */
    enum Kind {
        /** 64 bits. The file does not say whether the module meant them as signed. */
        INTEGER,
        /** A floating-point number of 32 bits. */
        FLOAT,
        /** A floating-point number of 64 bits. */
        DOUBLE,
        /** Any bytes. */
        STRING
    }

    /** Moves to the next field, or returns false at the end. */
    boolean next() throws IOException;

    /** What the current field is. */
    Kind kind();

    /** The value of an {@link Kind#INTEGER}. */
    long integer();

    /** The value of a {@link Kind#FLOAT} or a {@link Kind#DOUBLE}. */
    double floatingPoint();

    /** The bytes of a {@link Kind#STRING}, borrowed until {@link #next()}. */
    ByteView string();
}
