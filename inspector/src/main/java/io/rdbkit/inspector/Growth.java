package io.rdbkit.inspector;

import io.rdbkit.reader.Bytes;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * How the keys' memory has changed since older snapshots. Both sides are estimated for the same server, so a change is
 * one of data. Do not implement this interface.
 */
public interface Growth {
    /** One group of keys, before and now. Do not implement this interface. */
    interface Change {
        /** A type's name, or a {@linkplain Prefix#pattern() prefix's pattern}. The root's is empty. */
        Bytes name();

        /** How many keys the older snapshots have. */
        long keyCountBefore();

        /** How many there are now. */
        long keyCount();

        /** What the older keys cost. */
        long byteCountBefore();

        /** What the keys cost now. */
        long byteCount();

        /** The groups that a prefix falls into, the largest change first, up or down. They add up to this one. */
        List<Change> children();

        /** The bytes that were gained, or as a negative number those that were freed. */
        default long grownBytes() {
            return byteCount() - byteCountBefore();
        }
    }

    /** When the latest of the older snapshots was written, if it says. */
    Optional<Instant> since();

    /** The {@link MemoryReport#usedMemoryBytes()} of the older snapshots. */
    long usedMemoryBytesBefore();

    /** The change of each type that either side has, the largest first. */
    List<Change> types();

    /** The root of one prefix tree for both sides. It has the totals. */
    Change prefixes();
}
