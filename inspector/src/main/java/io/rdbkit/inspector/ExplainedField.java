package io.rdbkit.inspector;

import io.rdbkit.reader.Bytes;
import java.util.OptionalInt;

/**
 * A run of bytes, and what it means. Those that are neither {@linkplain #isExpanded() expanded} nor
 * {@linkplain Role#DAMAGED damaged} follow each other with no gap and no overlap. Do not implement this interface.
 */
public interface ExplainedField {
    /** What kind of thing a field holds. Later releases may add kinds. */
    enum Role {
        /** The format's own bookkeeping: a type, a length, a tag. */
        STRUCTURE,
        /** What was stored: a key, a value, a score, a time. */
        DATA,
        /** Bytes that are in the file, but that a server does not show. */
        HIDDEN,
        /** Bytes that are passed over, to keep the explanation short or because damage hides their meaning. */
        SKIPPED,
        /** The place of a fault. It is the last field, and may repeat bytes of an earlier one. */
        DAMAGED
    }

    /** Where the field starts: in the input after any file compression, or in the {@linkplain #isExpanded() expanded} string. */
    long offset();

    /** How many bytes the field has. */
    long length();

    /** The field's bytes, or only the first of them if it is abbreviated. */
    Bytes bytes();

    /** What the field is called, such as {@code key's length}. The wording may change between releases. */
    String name();

    /** What it says, in words that are safe to print in a terminal. The wording may change between releases. */
    String meaning();

    /** What kind of thing it holds. */
    Role role();

    /** 0 for a field of a record, and 1 for one within a string: an LZF instruction or a part of a packed value. */
    int depth();

    /** Whether the bytes are not in the input as they are, but are what the LZF data before them expands to. */
    boolean isExpanded();

    /** Where in the input the field's record starts. */
    long recordOffset();

    /** Where in {@link #bytes()} the byte is that {@link ExplainOptions#withOffset} asked for, if it is in this field. */
    OptionalInt markedIndex();
}
