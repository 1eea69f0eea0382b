package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.Shape;
import io.rdbkit.reader.resync.HoleScan;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.KeyProfile;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Probe;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.Trial;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Finds one run after another: where each really ends, and where keys resume after its gap. */
final class RunFinder {
    private final Image image;
    private final Resynchroniser search;
    private final Landmarks landmarks;
    private final RecentRecords recent;
    private final RunFollower follower;
    private final LastKeys lastKeys;
    private final StrayRows strayRows;

    RunFinder(Image image, Resynchroniser search) throws IOException {
        this.image = image;
        this.search = search;
        landmarks = search.landmarks();
        recent = new RecentRecords(image, search);
        follower = new RunFollower(image, search, recent);
        lastKeys = new LastKeys(search, follower);
        strayRows = new StrayRows(image, search, lastKeys);
    }

    /** An empty run, whose gap reaches from a lost header to the first real record. */
    Run lostStart(long start) throws IOException {
        Run run = new Run(start);
        findGapEnd(run, start, null, KeysLeft.UNKNOWN);
        return run;
    }

    Run runFrom(long start, KeysLeft keysAtStart) throws IOException {
        Run run = follower.follow(start, keysAtStart);
        Trial broken = recent.current();
        if (broken.outcome() == Trial.Outcome.END && landmarks.isLastEnd(broken.start()) && !recent.endInBlank()) {
            run.stop = Run.Stop.END;
            return run;
        }
        long anchor = recent.findAnchor();
        KeysLeft keysLeft = follower.keysLeft();
        // Many ordinary rows show that a key is real, even if its name is short or binary.
        OpenValue open = OpenValue.of(broken, image, search, lastKeys);
        if (open != null && open.hasSample() && recent.hasCredibleName(broken)) {
            anchor = recent.count;
        } else if (anchor != recent.count) {
            open = anchor < 0 ? null : OpenValue.of(recent.get(anchor), image, search, lastKeys);
        }
        keysLeft = keysLeft.less(anchor == recent.count ? (broken.isKey() ? 1 : 0) : -recent.keysAfter(anchor));
        findGapEnd(run, open == null ? whereToSearchFrom(anchor, run) : open.position(), open, keysLeft);
        boolean isLast = run.gapEnd == image.size() && recent.endCleanly();
        if (isLast && broken.outcome() == Trial.Outcome.CUT && run.ambiguousFrom == Run.NONE) {
            // A damaged length claims too much as well, but then the file still ends as a snapshot does.
            run.stop = endsLikeSnapshot() || (open != null && open.isInterrupted()) ? Run.Stop.GAP : Run.Stop.CUT;
            run.lostKey = broken.isKey() ? broken.name() : null;
        } else if (isLast && broken.outcome() == Trial.Outcome.END) {
            run.stop = Run.Stop.POSSIBLE_END;
        } else {
            endAt(anchor, run);
        }
        return run;
    }

    /** Passes over the rest of the open value, and over the rows of any hash whose start is lost too. */
    private void findGapEnd(Run run, long from, @Nullable OpenValue first, KeysLeft keysLeft) throws IOException {
        search.profile().mark();
        long found = first == null ? search.next(from) : first.findKeys(keysLeft);
        run.ambiguousFrom = first == null ? Run.NONE : first.ambiguousFrom();
        long gapStart = first == null ? Math.min(from, run.end) : first.ownUntil();
        for (OpenValue last = first; found != Resynchroniser.NONE && (last == null || !last.isClosedByHint()); ) {
            KeysLeft afterGap = keysLeft.afterGap(run.keyGapByteCount + found - gapStart);
            last = strayRows.at(last == null ? from : last.position(), found, afterGap);
            if (last == null) {
                break;
            }
            run.keyGapByteCount += Math.max(0, last.position() - gapStart);
            long later = last.findKeys(keysLeft.afterGap(run.keyGapByteCount));
            run.ambiguousFrom = run.ambiguousFrom == Run.NONE ? last.ambiguousFrom() : run.ambiguousFrom;
            gapStart = last.ownUntil();
            if (later != Resynchroniser.NONE && later <= found) {
                break;
            }
            found = later;
        }
        // Real keys of a new kind are learnt again as their run is followed.
        search.profile().forgetSinceMark();
        run.gapEnd = found == Resynchroniser.NONE ? image.size() : found;
        run.keyGapByteCount += Math.max(0, run.gapEnd - gapStart);
    }

    /** The anchor's own length may be damaged, so the search starts inside it, unless the input is merely cut there. */
    private long whereToSearchFrom(long anchor, Run run) throws IOException {
        if (isCutInside(recent.current()) && recent.endCleanly()) {
            return image.size();
        }
        if (anchor < 0) {
            return run.start + 1;
        }
        Trial record = recent.get(anchor);
        return landmarks.holdsSnapshot(record) && anchor < recent.count ? record.end() : record.start() + 1;
    }

    /** Whether a value reads without a fault up to the end of the input, so that all in between belongs to it. */
    private boolean isCutInside(Trial key) throws IOException {
        if (key.outcome() != Trial.Outcome.CUT || !key.isKey() || endsLikeSnapshot()) {
            return false;
        }
        if (landmarks.holdsSnapshot(key)) {
            return true;
        }
        boolean hasCredibleLength = key.type().layout().shape() == Shape.STRING
                ? search.probe().claimedLength(key) <= Resynchroniser.MAX_STRING_BYTES
                : image.size() - key.end() <= Resynchroniser.MAX_STRING_BYTES / 1024;
        long lookedAtUntil = key.end() + 2 * HoleScan.SECTOR_BYTES;
        return hasCredibleLength
                && search.profile().hasDistinctiveName(key)
                && !search.holes().hasZeros(key.start(), lookedAtUntil)
                && !search.holes().hasNoise(key.start(), lookedAtUntil);
    }

    private boolean endsLikeSnapshot() throws IOException {
        return image.byteAt(image.size() - landmarks.afterEnd(0)) == Opcode.END;
    }

    private void endAt(long anchor, Run run) throws IOException {
        long firstLost = Math.max(anchor, 0);
        if (anchor >= 0 && isWhole(anchor, run)) {
            Trial record = recent.get(anchor);
            if (record.kind() == RecordKind.RESIZE_HINT || (record.isKey() && recent.hasRealValue(record))) {
                run.suspectOffset = record.start();
                firstLost++;
            }
        }
        Trial lost = recent.get(firstLost);
        run.end = lost.start();
        if (lost.isKey()
                && search.profile().likeness(lost) != KeyProfile.Likeness.IMPLAUSIBLE
                && run.end < run.gapEnd) {
            run.lostKey = lost.name();
            run.isLostKeyWithheld = isWhole(firstLost, run) && search.probe().examine(lost) != Probe.Evidence.BROKEN;
        }
    }

    private boolean isWhole(long number, Run run) {
        return number < recent.count && recent.get(number).end() <= run.gapEnd;
    }
}
