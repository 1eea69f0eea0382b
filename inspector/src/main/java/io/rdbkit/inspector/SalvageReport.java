package io.rdbkit.inspector;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.reader.RdbException;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What a salvage kept and lost. Long lists wait in temporary files, so close it. Do not implement this interface.
 */
public interface SalvageReport extends Closeable {
    /** What the snapshot's checksum says. */
    enum Checksum {
        /** It matches: every byte is as it was written. */
        VALID,
        /** It does not match. */
        WRONG,
        /** It is zero: the server had checksums turned off. */
        DISABLED,
        /** The format is older than checksums. */
        ABSENT,
        /** It cannot be checked, because the snapshot's start or end is lost. */
        UNKNOWN
    }

    /** What was written. Its keys read are those that were rescued. */
    ConversionReport conversion();

    /** Where the snapshot's header is in the input, unless it is lost. */
    OptionalLong headerOffset();

    /** The offset after the snapshot's last byte, unless its end is lost. */
    OptionalLong endOffset();

    /** What the checksum says. */
    Checksum checksum();

    /**
     * What happened to the snapshot, if that is known. Where it could be repaired, the rest of this report is about the
     * repaired snapshot.
     */
    Optional<Diagnosis> diagnosis();

    /** Whether any damage was found, or shown by the checksum. */
    boolean isDamaged();

    /** Whether the checksum is wrong though nothing else is: some byte has changed, and nothing says which. */
    boolean hasUnlocatedDamage();

    /** The size of all lost ranges together. What is missing from a truncated input is not counted. */
    long lostByteCount();

    /** How many keys the snapshot had, by those of its size hints that survive. */
    OptionalLong hintedKeyCount();

    /** How many writes of an append-only log were kept, if the output is such a log. */
    OptionalLong commandCount();

    /** Why a compressed input could not be expanded to its end, if it could not. */
    Optional<RdbException> expansionFailure();

    /** Where the first few headers of other snapshots lie after this one. The findings list them all. */
    List<Long> laterHeaderOffsets();

    /** How many findings of a kind there are. */
    long count(SalvageFinding.Kind kind);

    /** Visits the first {@code limit} findings of a kind. Lost ranges come in the input's order. */
    void forEach(SalvageFinding.Kind kind, long limit, Listener<SalvageFinding> listener) throws IOException;
}
