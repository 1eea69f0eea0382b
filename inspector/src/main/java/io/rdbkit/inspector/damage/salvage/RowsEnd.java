package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.RowProbe;
import io.rdbkit.reader.resync.RowProfile;
import io.rdbkit.reader.resync.Trial;
import java.io.IOException;

/** Where an open hash's key-like rows give way to string keys, by the size hint or by a change in their looks. */
final class RowsEnd {
    private static final long NONE = Run.NONE;

    /** Each of a few thousand rows could start an unfamiliar stretch by accident, so one must be this unlikely. */
    private static final double CHANCE_OF_A_FALSE_CHANGE = 1e-7;

    /** The hash's last row may be unfamiliar too, but there is only one last row. */
    private static final double CHANCE_OF_AN_ODD_LAST_ROW = 1e-4;

    /** Where more rows than this are unfamiliar, their looks say nothing. */
    private static final double HIGHEST_SURPRISE_RATE = 0.5;

    private static final int KNOWN_KEYS_IN_A_ROW = 3;

    private final Resynchroniser search;
    private final LastKeys lastKeys;
    private final RowProbe rows;
    private final RowProfile profile;
    private final Trial trial = new Trial();
    private long offset = NONE;
    private boolean isExact;

    RowsEnd(Resynchroniser search, LastKeys lastKeys, RowProbe rows, RowProfile profile) {
        this.search = search;
        this.lastKeys = lastKeys;
        this.rows = rows;
        this.profile = profile;
    }

    boolean isAt(long position) {
        return position == offset;
    }

    /** Whether every record before the end is known to be a row. Otherwise the last few may be keys. */
    boolean isExact() {
        return isExact;
    }

    /** Looks for the end from a key-like row on, at which the hash's count allows it to have ended. */
    void searchFrom(long start, KeysLeft keysLeft) throws IOException {
        long byHint = offset == NONE ? lastKeys.find(start, keysLeft) : NONE;
        if (byHint != NONE) {
            offset = byHint;
            isExact = lastKeys.isExact();
        }
        long byLooks = isExact || profile.surpriseRate() > HIGHEST_SURPRISE_RATE ? NONE : findChange(start);
        byLooks = !isExact && startsKnownKeys(start) ? start : byLooks;
        offset = byLooks != NONE && (offset == NONE || byLooks < offset) ? byLooks : offset;
    }

    /** A few records in a row that are named like the keys, and whose names start as no field does, are keys. */
    private boolean startsKnownKeys(long start) throws IOException {
        long at = start;
        for (int i = 0; i < KNOWN_KEYS_IN_A_ROW && search.typeAt(at) == StoredType.STRING; i++, at = trial.end()) {
            if (!search.probe().read(at, trial)
                    || !search.profile().isFamiliar(trial)
                    || profile.hasMemberStartingLike(trial.name())) {
                return false;
            }
        }
        return true;
    }

    /**
     * If so many unfamiliar records start here that they can hardly be rows, returns the first that is surely none. The
     * more often rows have been unfamiliar, the more records that takes, and the more of them are given up.
     */
    private long findChange(long start) throws IOException {
        double chance = 1;
        long surelyKey = NONE;
        for (long at = start; chance > CHANCE_OF_A_FALSE_CHANGE; at = rows.end()) {
            boolean isRow = rows.read(at);
            if (!isRow || search.typeAt(at) != StoredType.STRING) {
                return isRow && profile.isPlausible(rows.row()) ? NONE : surelyKey;
            }
            if (profile.isFamiliar(rows.row())) {
                return NONE;
            }
            chance *= profile.surpriseRate();
            surelyKey = surelyKey == NONE && chance < CHANCE_OF_AN_ODD_LAST_ROW ? at : surelyKey;
        }
        return surelyKey;
    }
}
