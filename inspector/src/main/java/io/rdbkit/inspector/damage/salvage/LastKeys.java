package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.resync.HoleScan;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.Trial;
import java.io.IOException;

/**
 * Uses a size hint to tell key-like rows from the keys after them. If the hint leaves n keys, and the gaps have
 * room for m, then the last n - m records of the database are keys.
 */
final class LastKeys {
    private static final int LONGEST_GAP = 64 * 1024;

    private final Resynchroniser search;
    private final RunFollower follower;
    private final ExpiringRows expiringRows;
    private final Trial trial = new Trial();

    /** No offset before this one need be tried again, which keeps all tries together linear. */
    private long countedUntil;

    private boolean isExact;

    LastKeys(Resynchroniser search, RunFollower follower) throws IOException {
        expiringRows = new ExpiringRows(search);
        this.search = search;
        this.follower = follower;
    }

    /** Where the keys start that are sure to be left, if that is from {@code start} on, or else {@link Run#NONE}. */
    long find(long start, KeysLeft keysLeft) throws IOException {
        if (start < countedUntil || !keysLeft.isKnown() || keysLeft.atLeast() < 0) {
            return Run.NONE;
        }
        KeysLeft left = keysLeft;
        long count = 0;
        long firstBreak = Long.MAX_VALUE;
        long at = start;
        while (true) {
            for (;
                    !expiringRows.startsAt(at) && search.probe().read(at, trial) && isSoundKeyOrSlot();
                    at = trial.end()) {
                count += trial.isKey() ? 1 : 0;
            }
            countedUntil = at + 1;
            firstBreak = Math.min(firstBreak, at);
            if (expiringRows.startsAt(at)) {
                // The hash goes on, and there will be a better time to count.
                return Run.NONE;
            }
            if (isEndOfDatabase()) {
                break;
            }
            // A gap that is too short for a hole may be rows as well.
            long next = search.next(at + 1, at + LONGEST_GAP);
            if (next == Resynchroniser.NONE || next - at < HoleScan.SECTOR_BYTES / 2) {
                return Run.NONE;
            }
            left = left.afterGap(next - at);
            at = next;
        }
        isExact = left.gapByteCount() == 0;
        at = start;
        for (long rows = count - left.atLeast(); rows > 0; at = trial.end()) {
            if (at >= firstBreak || !search.probe().read(at, trial)) {
                return at == firstBreak && isExact ? at : Run.NONE;
            }
            rows -= trial.isKey() ? 1 : 0;
        }
        return at;
    }

    /** Whether the last result is just where the keys start, since none can have been lost. */
    boolean isExact() {
        return isExact;
    }

    private boolean isEndOfDatabase() throws IOException {
        return trial.isFramed()
                ? trial.kind() == RecordKind.SELECT_DATABASE
                        && search.next(trial.start(), trial.start() + 1) != Resynchroniser.NONE
                : trial.outcome() == Trial.Outcome.END && search.landmarks().isLastEnd(trial.start());
    }

    private boolean isSoundKeyOrSlot() throws IOException {
        return trial.isKey()
                ? trial.nameLength() > 0 && !follower.hasWrongEnd(trial)
                : trial.kind() == RecordKind.SLOT_HINT || trial.kind() == RecordKind.MODULE_AUX;
    }
}
