package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.Bytes;
import org.jspecify.annotations.Nullable;

/** Records in a row that can be trusted to be real, and the gap after them. */
final class Run {
    static final long NONE = -1;

    /** Why a run stops. */
    enum Stop {
        /** Damage, up to {@link #gapEnd}. */
        GAP,
        /** The end of the image, which comes too soon. */
        CUT,
        /** The end opcode. */
        END,
        /** An end opcode followed by unknown bytes, so that it may be one by accident. */
        POSSIBLE_END
    }

    final long start;
    long end;
    Stop stop = Stop.GAP;

    /** Where the next run starts, or else the end of the image. */
    long gapEnd;

    /** How much of the gap may have held keys, since it is not known to be the inside of one value. */
    long keyGapByteCount;

    /** From here to the gap's end lie records that could be keys as well as rows. */
    long ambiguousFrom = NONE;

    /** The last record, if the damage may have begun inside it. */
    long suspectOffset = NONE;

    /** The name of the key that the gap starts with, if that could be read. */
    @Nullable
    Bytes lostKey;

    /** Whether that key is whole, and is left out only because nothing shows that its name is. */
    boolean isLostKeyWithheld;

    /** How many keys come before the first record that selects a database. */
    long leadingKeyCount;

    long firstSelectOffset = NONE;
    int firstSelectedDatabase;

    Run(long start) {
        this.start = start;
        end = start;
    }

    /** The database that the run is the first to select, or -1. */
    int nextDatabase() {
        return firstSelectOffset != NONE && firstSelectOffset < end ? firstSelectedDatabase : -1;
    }
}
