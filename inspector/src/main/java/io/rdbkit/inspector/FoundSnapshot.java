package io.rdbkit.inspector;

import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;

/** A snapshot, or a fragment of one, inside a file or a disk. Do not implement this interface. */
public interface FoundSnapshot {
    /** How much of it is there. Later releases may add more. */
    enum State {
        /** Its records lead from its header to its end, and the checksum matches if it has one. */
        WHOLE,
        /** It is whole, inside a gzip member. */
        GZIPPED,
        /** It has its header and its end, and damage in between. */
        DAMAGED,
        /** It has its header, but not its end. */
        CUT,
        /** It is a run of records with no header. */
        HEADLESS
    }

    /** Where it starts, which is the offset to salvage it by. */
    long offset();

    /** The offset after its last byte, or if it is cut, after its last whole record. */
    long endOffset();

    /** How much of it is there. */
    State state();

    /** Whether it is inside a gzip member, whole or not. Its offsets are then the member's. */
    boolean isGzipped();

    /** The format version in its header, unless that is lost. */
    OptionalInt rdbVersion();

    /** The server that it names as its writer, such as {@code redis 7.4.2}, as text that is safe to print. */
    Optional<String> writer();

    /** When it says that it was written. */
    Optional<Instant> createdAt();

    /** How many keys it has, or if it is not whole, how many a salvage keeps. */
    long keyCount();
}
