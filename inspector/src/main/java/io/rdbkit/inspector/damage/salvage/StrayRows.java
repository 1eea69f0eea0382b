package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.Trial;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Notices when the string keys after a gap are the key-like rows of a hash whose start was in the gap. Three things
 * give them away: rows with an expiry among them, more of them than the size hint leaves, or names unlike all others
 * in a database that has to go on.
 */
final class StrayRows {
    /** How far before the first supposed key rows with an expiry are looked for. */
    private static final int LOOK_BACK_BYTES = 4096;

    /** One changed byte can make one key read as a row with an expiry. */
    private static final int EXPIRING_ROWS_FOR_PROOF = 2;

    private static final int EXPIRING_ROWS_IN_A_GAP = 8;
    private static final int UNFAMILIAR_ROWS_FOR_PROOF = 32;

    private final Image image;
    private final Resynchroniser search;
    private final LastKeys lastKeys;
    private final ExpiringRows expiringRows;
    private final boolean isPossible;
    private final Trial trial = new Trial();

    // What the last walk found.
    private long keyLikeCount;
    private long expiringCount;
    private long lastExpiringEnd;
    private long stop;

    StrayRows(Image image, FileHeader header, Resynchroniser search, LastKeys lastKeys) throws IOException {
        expiringRows = new ExpiringRows(search);
        this.image = image;
        this.search = search;
        this.lastKeys = lastKeys;
        StoredType type = StoredType.HASH_EXPIRING;
        isPossible = type.isKnownTo(header.dialect()) && header.version() >= type.sinceVersion();
    }

    /** The hash that the records at {@code found} are rows of, or null if they are keys. */
    @Nullable
    OpenValue at(long gapStart, long found, KeysLeft keysLeft) throws IOException {
        if (!isPossible) {
            return null;
        }
        for (long at = Math.max(gapStart, found - LOOK_BACK_BYTES); at < found; at++) {
            if (expiringRows.startsAt(at)) {
                walk(at, Long.MAX_VALUE);
                if (expiringCount >= EXPIRING_ROWS_IN_A_GAP && stop >= found) {
                    return open(at, lastExpiringEnd);
                }
                if (stop >= found) {
                    break;
                }
            }
        }
        walk(found, Long.MAX_VALUE);
        if (expiringCount >= EXPIRING_ROWS_FOR_PROOF) {
            return open(found, lastExpiringEnd);
        }
        long excess = keysLeft.isKnown() ? keyLikeCount - keysLeft.count() : 0;
        if (excess > 0) {
            // Otherwise the gap may hide the start of the next database.
            boolean areRows = !keysLeft.mayAllBeLost() || expiringCount > 0 || hasExpiringRowAfterGaps();
            return areRows ? open(found, walk(found, excess)) : null;
        }
        boolean areUnfamiliar = search.wasSurprising(found) && keyLikeCount >= UNFAMILIAR_ROWS_FOR_PROOF;
        return areUnfamiliar && !keysLeft.mayAllBeLost() ? open(found, walk(found, UNFAMILIAR_ROWS_FOR_PROOF)) : null;
    }

    private OpenValue open(long start, long until) throws IOException {
        return OpenValue.headless(start, until, image, search, lastKeys);
    }

    private boolean hasExpiringRowAfterGaps() throws IOException {
        while (expiringCount == 0) {
            long last = stop;
            long next = search.next(last);
            if (next == Resynchroniser.NONE || next == last) {
                return false;
            }
            walk(next, Long.MAX_VALUE);
        }
        return true;
    }

    /** Follows rows, up to so many key-like ones, and returns where they stop. */
    private long walk(long start, long maxKeyLikeCount) throws IOException {
        keyLikeCount = 0;
        expiringCount = 0;
        for (stop = start; keyLikeCount < maxKeyLikeCount; ) {
            if (search.typeAt(stop) == StoredType.STRING) {
                if (!search.probe().read(stop, trial) || trial.nameLength() == 0) {
                    break;
                }
                keyLikeCount++;
                search.probe().pass(stop);
                stop = trial.end();
            } else if (expiringRows.startsAt(stop)) {
                expiringCount++;
                stop = expiringRows.end();
                lastExpiringEnd = stop;
            } else {
                break;
            }
        }
        return stop;
    }
}
