package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.KeyProfile;
import io.rdbkit.reader.resync.KeyProfile.Likeness;
import io.rdbkit.reader.resync.Landmarks;
import io.rdbkit.reader.resync.Probe;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.Trial;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Follows records until they break, and decides where the damage began. That is often before the break: a hole that
 * starts inside a name still reads as a key, and what follows it may read as a few more. So a record is trusted only
 * if something real comes after its name.
 */
final class RunFinder {
    /** How many records before a break are looked at again. */
    private static final int RECENT = 16;

    /** Debris seldom reads as more records in a row than this. */
    private static final int DEBRIS_RECORDS = 2;

    /** A record is learnt from once this many have followed it. */
    private static final int LEARNING_LAG = 4;

    private static final int KEYS_TO_LEARN = 20_000;

    /** A longer name may be a damaged length that reaches over the hole to real data. */
    private static final int LONGEST_UNKNOWN_NAME = 63;

    /** The smallest hole that a disk makes. */
    private static final int SECTOR_BYTES = 512;

    /** Until this many keys are learnt, those that a record has swallowed may go unrecognised. */
    private static final int FEW_KEYS = 256;

    private final Image image;
    private final Resynchroniser search;
    private final Probe probe;
    private final KeyProfile profile;
    private final Landmarks landmarks;
    private final Trial[] recent = new Trial[RECENT];

    /** Where the run's large records start that were judged while few keys were known. */
    private final List<Long> earlyRecords = new ArrayList<>();

    /** How many records of the run were read. The trial with this number is the one that broke. */
    private long count;

    private boolean hasHints;

    RunFinder(Image image, Resynchroniser search) {
        this.image = image;
        this.search = search;
        probe = search.probe();
        profile = search.profile();
        landmarks = search.landmarks();
        Arrays.setAll(recent, i -> new Trial());
    }

    Run runFrom(long start) throws IOException {
        Run run = follow(start);
        if (hasEarlyOverrun()) {
            run = follow(start);
        }
        Trial broken = trial(count);
        if (broken.outcome() == Trial.Outcome.END && landmarks.isLastEnd(broken.start()) && !endsInBlank()) {
            run.sequel = Run.Sequel.END;
            return run;
        }
        long witness = lastWitness();
        long found = search.next(whereToSearchFrom(witness, run));
        run.gapEnd = found == Resynchroniser.NONE ? image.size() : found;
        if (found == Resynchroniser.NONE && broken.outcome() == Trial.Outcome.CUT && endsCleanly()) {
            // A damaged length claims too much as well, but then the file still ends as a snapshot does.
            run.sequel = endsLikeSnapshot() ? Run.Sequel.GAP : Run.Sequel.CUT;
            run.lostKey = broken.isKey() ? broken.name() : null;
        } else if (found == Resynchroniser.NONE && broken.outcome() == Trial.Outcome.END && endsCleanly()) {
            run.sequel = Run.Sequel.POSSIBLE_END;
        } else {
            endAt(witness, run);
        }
        return run;
    }

    private Run follow(long start) throws IOException {
        Run run = new Run(start);
        earlyRecords.clear();
        run.end = run.start;
        long learnUntil = KEYS_TO_LEARN;
        for (count = 0; probe.read(run.end, trial(count)) && isSound(trial(count)); count++) {
            Trial record = trial(count);
            if (record.kind() == RecordKind.SELECT_DATABASE) {
                learnUntil = count + KEYS_TO_LEARN;
                if (run.firstSelectOffset == Run.NONE) {
                    run.firstSelectOffset = record.start();
                    run.firstSelectedDatabase = (int) record.number();
                }
            } else if (record.isKey() && run.firstSelectOffset == Run.NONE) {
                run.leadingKeyCount++;
            }
            if (profile.learntCount() < FEW_KEYS && count < FEW_KEYS && spansSector(record)) {
                earlyRecords.add(record.start());
            }
            if (count >= LEARNING_LAG && count < learnUntil) {
                profile.learn(trial(count - LEARNING_LAG));
            }
            run.end = record.end();
            probe.pass(run.end);
        }
        return run;
    }

    private static boolean spansSector(Trial record) {
        return record.end() - record.start() >= SECTOR_BYTES;
    }

    /** Looks at the early records again, with what the later ones have taught. */
    private boolean hasEarlyOverrun() throws IOException {
        Trial record = new Trial();
        for (long start : earlyRecords) {
            if (probe.read(start, record) && search.hidesRecords(record)) {
                return true;
            }
        }
        return false;
    }

    private boolean isSound(Trial record) throws IOException {
        boolean isCredible = record.isKey()
                ? !(record.isBlank() && endsInBlank()) && !mayHoldHole(record)
                : landmarks.isCredibleRecord(record) && isInServersOrder(record);
        return isCredible && !search.hidesRecords(record);
    }

    /** A hole that starts in a name leaves a length of noise, which may end just where the next real record starts. */
    private boolean mayHoldHole(Trial key) throws IOException {
        return spansSector(key)
                && (profile.hasRunawayName(key)
                        || (profile.isSettled()
                                && profile.hasSpoiltName(key)
                                && probe.examine(key) == Probe.Evidence.NONE));
    }

    /** A false change of database would misplace every later key, so it has to come with its hint, as real ones do. */
    private boolean isInServersOrder(Trial record) throws IOException {
        if (record.kind() == RecordKind.RESIZE_HINT) {
            boolean followsSelect = count > 0 && trial(count - 1).kind() == RecordKind.SELECT_DATABASE;
            hasHints |= followsSelect;
            return followsSelect;
        }
        if (record.kind() != RecordKind.SELECT_DATABASE || !hasHints || record.end() == image.size()) {
            return true;
        }
        return image.bytes(record.end(), 1)[0] == (byte) Opcode.RESIZE_HINT;
    }

    private boolean endsInBlank() {
        return count > 0 && trial(count - 1).isBlank();
    }

    /** Whether the last whole record has none of the marks of debris. */
    private boolean endsCleanly() throws IOException {
        if (count == 0) {
            return true;
        }
        Trial last = trial(count - 1);
        if (!last.isKey() || KeyProfile.hasTextName(last) || hasRealValue(last)) {
            return true;
        }
        if (last.end() == image.size()) {
            return !last.isBlank();
        }
        // Noise can end a binary name unnoticed, so what follows has to look real.
        Trial broken = trial(count);
        return profile.likeness(last) != Likeness.ALIEN
                && (broken.outcome() == Trial.Outcome.END || profile.isKnownFirstByte(image.bytes(last.end(), 1)[0]));
    }

    /** The number of the last record that starts like a real one, or one less than the oldest that is remembered. */
    private long lastWitness() throws IOException {
        long oldest = Math.max(0, count - RECENT + 1);
        for (long number = count; number >= oldest; number--) {
            if (isWitness(number)) {
                return number;
            }
        }
        // A long run of keys with unknown binary names is real too, up to its last few.
        return oldest == 0 ? -1 : count - LEARNING_LAG;
    }

    private boolean isWitness(long number) throws IOException {
        Trial record = trial(number);
        if (profile.hasFamiliarOpening(record)) {
            return true;
        }
        if (record.isKey()) {
            boolean isTelling = profile.hasTellingName(record) || (number < count && hasRealValue(record));
            return isTelling
                    && (profile.likeness(record) == Likeness.FAMILIAR
                            || !(followsDebris(number) || landmarks.mayBeLastElements(record)));
        }
        RecordKind kind = record.kind();
        return number < count
                && (kind == RecordKind.AUX || kind == RecordKind.FUNCTION || kind == RecordKind.RESIZE_HINT);
    }

    /** A collection whose count ran out too soon leaves real text behind it, which may read as a name. */
    private boolean followsDebris(long number) {
        long oldest = Math.max(Math.max(0, count - RECENT + 1), number - DEBRIS_RECORDS);
        return LongStream.range(oldest, number)
                .mapToObj(this::trial)
                .anyMatch(record -> record.isKey() && profile.likeness(record) == Likeness.ALIEN);
    }

    /** Whether the value starts with real bytes, which shows that the damage began after the name. */
    private boolean hasRealValue(Trial key) throws IOException {
        Probe.Evidence evidence = probe.examine(key);
        return profile.likeness(key) == Likeness.ALIEN
                ? evidence == Probe.Evidence.STRUCTURE && key.nameLength() <= LONGEST_UNKNOWN_NAME
                : evidence == Probe.Evidence.STRUCTURE || evidence == Probe.Evidence.REAL_START;
    }

    /** The witness's own length may be damaged, so the search starts inside it. */
    private long whereToSearchFrom(long witness, Run run) throws IOException {
        if (witness < 0) {
            return run.start + 1;
        }
        Trial record = trial(witness);
        if (landmarks.holdsSnapshot(record) && witness < count) {
            return record.end();
        }
        boolean isCutInsideSnapshot =
                record.outcome() == Trial.Outcome.CUT && landmarks.holdsSnapshot(record) && !endsLikeSnapshot();
        return isCutInsideSnapshot ? image.size() : record.start() + 1;
    }

    private boolean endsLikeSnapshot() throws IOException {
        long end = image.size() - landmarks.afterEnd(0);
        return end >= 0 && image.bytes(end, 1)[0] == (byte) Opcode.END;
    }

    private void endAt(long witness, Run run) throws IOException {
        long firstLost = Math.max(witness, 0);
        if (witness >= 0 && isWhole(witness, run)) {
            Trial record = trial(witness);
            if (record.kind() == RecordKind.RESIZE_HINT || (record.isKey() && hasRealValue(record))) {
                run.suspectOffset = record.start();
                firstLost++;
            }
        }
        Trial lost = trial(firstLost);
        run.end = lost.start();
        if (lost.isKey() && profile.likeness(lost) != Likeness.ALIEN && run.end < run.gapEnd) {
            run.lostKey = lost.name();
            run.isLostKeyWithheld = isWhole(firstLost, run) && probe.examine(lost) != Probe.Evidence.BROKEN;
        }
    }

    private boolean isWhole(long number, Run run) {
        return number < count && trial(number).end() <= run.gapEnd;
    }

    private Trial trial(long number) {
        return recent[(int) (number % RECENT)];
    }
}
