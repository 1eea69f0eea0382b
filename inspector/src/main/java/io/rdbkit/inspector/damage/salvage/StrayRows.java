package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.KeyProfile;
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

    private static final int LOOK_AHEAD_BYTES = 64 * 1024;
    private static final int KEYS_TO_PASS = 1024;

    /** One changed byte can make a key read as a row with an expiry of one byte. A wider expiry counts double. */
    private static final int EXPIRING_ROWS_FOR_PROOF = 2;

    private static final int EXPIRING_ROWS_IN_A_GAP = 8;
    private static final int FIRST_WIDE_LENGTH = 0x40;
    private static final int UNFAMILIAR_KEYS_FOR_A_DATABASE = 32;

    private final Image image;
    private final Resynchroniser search;
    private final LastKeys lastKeys;
    private final ExpiringRows expiringRows;
    private final Trial trial = new Trial();

    private boolean hasLookedAhead;

    // What the last walk found.
    private long keyLikeCount;
    private long expiringCount;
    private long lastExpiringEnd;
    private long stop;

    StrayRows(Image image, Resynchroniser search, LastKeys lastKeys) throws IOException {
        expiringRows = new ExpiringRows(search);
        this.image = image;
        this.search = search;
        this.lastKeys = lastKeys;
    }

    /** The hash that the records at {@code found} are rows of, or null if they are keys. */
    @Nullable
    OpenValue at(long gapStart, long found, KeysLeft keysLeft) throws IOException {
        if (!search.landmarks().mayHaveKeyLikeRows()) {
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
        return unfamiliarRows(found, keysLeft);
    }

    /** Keys come in hash order, so unfamiliar names only come in a row where another database starts. */
    private @Nullable OpenValue unfamiliarRows(long start, KeysLeft keysLeft) throws IOException {
        KeyProfile profile = search.profile();
        profile.forgetSinceMark();
        if (!hasLookedAhead && stop > start) {
            learnAhead(stop);
        }
        long end = start;
        int count = 0;
        for (; count < UNFAMILIAR_KEYS_FOR_A_DATABASE && isUnfamiliarString(end); count++) {
            end = trial.end();
        }
        boolean mayBeDatabase = count == UNFAMILIAR_KEYS_FOR_A_DATABASE && keysLeft.mayAllBeLost();
        return count > 0 && profile.foreseesNames() && !mayBeDatabase ? open(start, end) : null;
    }

    /** Damage near the start leaves few keys to compare with. A later run is real from its first key that is no row. */
    private void learnAhead(long from) throws IOException {
        KeyProfile profile = search.profile();
        hasLookedAhead = true;
        for (long at = from; at < from + LOOK_AHEAD_BYTES && !profile.isSettled(); at += LOOK_BACK_BYTES) {
            long found = search.next(at, at + LOOK_BACK_BYTES);
            long key = found == Resynchroniser.NONE ? at : walk(found, KEYS_TO_PASS);
            boolean isReal = search.typeAt(key) != StoredType.STRING && search.next(key, key + 1) == key;
            profile.forgetSinceMark();
            if (isReal) {
                search.learn(key, image.size());
            }
            profile.mark();
        }
    }

    private boolean isUnfamiliarString(long offset) throws IOException {
        return search.typeAt(offset) == StoredType.STRING
                && search.probe().read(offset, trial)
                && !search.profile().isFamiliar(trial);
    }

    private OpenValue open(long start, long until) throws IOException {
        search.profile().forgetSinceMark();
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
                expiringCount += search.byteAt(stop) < FIRST_WIDE_LENGTH ? 1 : EXPIRING_ROWS_FOR_PROOF;
                stop = expiringRows.end();
                lastExpiringEnd = stop;
            } else {
                break;
            }
        }
        return stop;
    }
}
