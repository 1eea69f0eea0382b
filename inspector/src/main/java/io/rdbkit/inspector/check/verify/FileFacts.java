package io.rdbkit.inspector.check.verify;

import io.rdbkit.inspector.VerifyWarning.Kind;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import org.jspecify.annotations.Nullable;

/** What has been learnt of a file, or of a batch of it, besides its errors and its names. */
final class FileFacts {
    /** A server makes a table of the hinted size at once. Up to this size it takes half a gigabyte. */
    private static final long HARMLESS_SIZE_HINT = 1 << 26;

    final Warnings warnings = new Warnings();
    long keyCount;
    private long largestHint;
    private long largestHintOffset;

    void addSizeHint(long keys, long expiringKeys, long offset) {
        long hint = Long.compareUnsigned(keys, expiringKeys) > 0 ? keys : expiringKeys;
        if (Long.compareUnsigned(hint, largestHint) > 0) {
            largestHint = hint;
            largestHintOffset = offset;
        }
    }

    /** Takes over the findings of a later part of the file. */
    void takeFrom(FileFacts later) {
        warnings.takeFrom(later.warnings);
        keyCount += later.keyCount;
        later.keyCount = 0;
        addSizeHint(later.largestHint, 0, later.largestHintOffset);
    }

    /** The error for a hint that would make a server ask for far more memory than the file's keys need. */
    @Nullable
    RdbException impossibleHint() {
        if (Long.compareUnsigned(largestHint, Math.max(HARMLESS_SIZE_HINT, 2 * keyCount)) <= 0) {
            return null;
        }
        return new RdbException(
                RdbException.Kind.DAMAGED,
                largestHintOffset,
                "a size hint that suits the file's " + keyCount + " keys",
                Long.toUnsignedString(largestHint));
    }

    void addEnding(Ending ending) {
        if (ending.checksum() == Ending.Checksum.DISABLED) {
            warnings.add(
                    Kind.CHECKSUM_DISABLED,
                    "the checksum is turned off, so a changed byte within a value cannot be noticed",
                    ending.snapshotByteCount() - Long.BYTES);
        }
        if (ending.trailer() != Ending.Trailer.NONE && ending.snapshotByteCount() > 0) {
            warnings.add(
                    Kind.TRAILING_BYTES,
                    ending.trailerByteCount() + " bytes after the snapshot: " + describeTrailer(ending),
                    ending.snapshotByteCount());
        }
    }

    private static String describeTrailer(Ending ending) {
        return switch (ending.trailer()) {
            case COMMANDS ->
                ending.commandCount() + (ending.commandCount() == 1 ? " command" : " commands")
                        + " of an append-only file, which a server runs only under `appendonly yes`";
            case PADDING -> "padding";
            case END_MARK -> "the end mark of a diskless transfer";
            case NONE, UNKNOWN -> "neither commands nor padding, and a server ignores them";
        };
    }
}
