package io.rdbkit.live;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.inspector.Difference;
import io.rdbkit.reader.Bytes;
import java.util.List;

/**
 * What a load did, or what a dry run would do. Each key that passed the filters and was not lost is counted once: as
 * written, skipped, expired, unconfirmed or left. Do not implement this interface.
 */
public interface LoadReport {
    /** A key's database and name. Do not implement this interface. */
    interface Key {
        /** The database on the server. */
        int database();

        /** The name on the server. */
        Bytes name();
    }

    /** The release that the values were made for. */
    Target target();

    /** The cluster's masters, or 1 for a single server. */
    int masterCount();

    /** The keys in the input. */
    long keysRead();

    /** The keys that the server confirmed. */
    long keysWritten();

    /** The keys that were not written because the server had one of that name. */
    long keysSkipped();

    /** The keys that were not written because they had expired. */
    long keysExpired();

    /** The keys that were sent but not answered for when a connection failed. Each was written whole or not at all. */
    List<Key> unconfirmedKeys();

    /** The keys that were not written because the load stopped. */
    long keysLeft();

    /** How many of the input's keys the server had before the load. */
    long existingKeyCount();

    /** The first few of those. */
    List<Key> existingKeys();

    /** The input's function libraries that some master had before the load. */
    List<Bytes> existingLibraries();

    /** The function libraries that were written to every master that needed them. */
    long librariesWritten();

    /** What the server lacks. After a dry run this includes the losses that would stop a real one. */
    List<Loss> losses();

    /** Warnings, then notes. */
    List<Remark> remarks();

    /** How many keys and libraries the check found missing or different. */
    long differenceCount();

    /** The first few keys among those, from the input to the server. Libraries are named in a remark. */
    List<Difference> differences();
}
