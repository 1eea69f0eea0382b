package io.rdbkit.reader;

/** How a snapshot ended, and what came after it. Do not implement this interface. */
public interface Ending {
    /** The state of a checksum that was not wrong. A wrong one throws {@link RdbException}. */
    enum Checksum {
        /** It matches the file. */
        VALID,
        /** It is zero: the server had checksums turned off. */
        DISABLED,
        /** The format is older than checksums. */
        ABSENT
    }

    /** What follows the snapshot. */
    enum Trailer {
        /** Nothing. */
        NONE,
        /** Filler, as some cloud exports add. */
        PADDING,
        /** The 40-byte mark that ends a diskless transfer. */
        END_MARK,
        /** The commands of an append-only file, which came later than the snapshot. */
        COMMANDS,
        /** Anything else. */
        UNKNOWN
    }

    /** Whether the checksum vouches for the file. */
    Checksum checksum();

    /** The snapshot's size with its checksum, after any file compression is taken off. */
    long snapshotByteCount();

    /** What follows the snapshot. */
    Trailer trailer();

    /** How many bytes follow the snapshot. */
    long trailerByteCount();

    /** How many commands follow, not counting {@code SELECT}, {@code MULTI} and {@code EXEC}. */
    long commandCount();

    /** Whether the commands break off, as they do after a crash. The broken rest counts as one command. */
    boolean hasBrokenCommand();
}
