package io.rdbkit.inspector;

import io.rdbkit.reader.Bytes;
import java.util.Optional;
import java.util.OptionalInt;

/** Something that a salvage lost, or kept with a doubt. Do not implement this interface. */
public interface SalvageFinding {
    /** What a finding says. Later releases may add more. */
    enum Kind {
        /** Bytes from which no whole record was kept. */
        LOST_RANGE,
        /** A key that is not in the output. Its name is as it was read, and may be damaged too. */
        LOST_KEY,
        /** A key that is in the output with only its first elements, or without some repeated ones. */
        PARTIAL_KEY,
        /** A key whose value may have changed. Its reason says why. */
        SUSPECT_VALUE,
        /** A key with no expiry just after damage, where its expiry would have been. */
        SUSPECT_EXPIRY,
        /** A key after damage that may hide a change of database. */
        GUESSED_DATABASE,
        /** A function library that was kept, though no checksum vouches for its code. */
        SUSPECT_FUNCTION,
        /** A function library that is not in the output. */
        LOST_FUNCTION,
        /** The part of a lost range whose records could be string keys as well as the fields of a damaged hash. */
        AMBIGUOUS_RANGE,
        /** Another snapshot, or a fragment of one, in the same input. Its reason gives its state and its keys. */
        OTHER_SNAPSHOT,
        /** Commands of a log that were kept with their line ends put back. */
        MENDED_RANGE,
        /** Commands of a log that were kept, though their database or their transaction is in doubt. */
        DOUBTFUL_RANGE,
        /** A key's first write after a loss whose result depends on what the key held. */
        DEPENDENT_WRITE
    }

    /** What this finding says. */
    Kind kind();

    /** Where the range or the record starts in the input, after any file compression is taken off. */
    long offset();

    /** The offset after its last byte. For a lost key whose end is unknown, that of its lost range. */
    long endOffset();

    /** The key's database, if this is about a key. */
    OptionalInt database();

    /** The name of the key or of the function library, if this is about one. */
    Optional<Bytes> name();

    /** What went wrong, in a few words that are safe to print. It is empty where the kind says all. */
    String reason();
}
