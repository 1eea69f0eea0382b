package io.rdbkit.inspector;

import java.util.OptionalLong;

/** What happened to a damaged snapshot, and whether that can be undone exactly. Do not implement this interface. */
public interface Diagnosis {
    /** What happened. Later releases may add more. */
    enum Kind {
        /** One byte, or one bit of it, has changed. */
        CHANGED_BYTE,
        /** The version in the header was edited. */
        EDITED_VERSION,
        /** A transfer in text mode changed the bytes that look like line ends. */
        TEXT_MODE,
        /** The bytes were read as text and saved as UTF-8. */
        UTF8
    }

    /** What happened. */
    Kind kind();

    /** Whether undoing it gives a snapshot whose checksum matches and which passes the checks of {@link Verifier}. */
    boolean isRepairable();

    /** Where the change is, if it has one place. */
    OptionalLong offset();

    /** What was changed, as a clause that is safe to print, such as {@code byte 241 is 0x65 and was 0x61}. */
    String description();
}
