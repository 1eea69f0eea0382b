package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.resync.HoleScan;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.KeyProfile;
import io.rdbkit.reader.resync.Probe;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.RowProbe;
import io.rdbkit.reader.resync.Trial;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Follows records until one does not read, or shows that it is false or damaged. It learns what keys look like. */
final class RunFollower {
    private static final int KEYS_TO_LEARN = 20_000;

    /** Until this many keys are learnt, those that a record has swallowed may go unrecognised. */
    private static final int FEW_KEYS = 256;

    /** After this many keys, those in a gap are not taken to be smaller on average than the smallest of them. */
    private static final int KEYS_FOR_A_SMALLEST = 16;

    private final Image image;
    private final Resynchroniser search;
    private final Probe probe;
    private final KeyProfile profile;
    private final RecentRecords recent;

    /** Where the run's large records start that were judged while few keys were known. */
    private final List<Long> earlyRecords = new ArrayList<>();

    private final Trial following = new Trial();
    private boolean hasHints;
    private long smallestKey = Long.MAX_VALUE;

    // What was left at the run's start or at its last size hint, and how many keys have come since.
    private KeysLeft earlierKeysLeft = KeysLeft.UNKNOWN;
    private long keysSince;

    RunFollower(Image image, Resynchroniser search, RecentRecords recent) {
        this.image = image;
        this.search = search;
        this.recent = recent;
        probe = search.probe();
        profile = search.profile();
    }

    /** Returns a run that ends at the break. */
    Run follow(long start, KeysLeft keysLeft) throws IOException {
        Run run = followOnce(start, keysLeft);
        return hasEarlyOverrun() ? followOnce(start, keysLeft) : run;
    }

    /** What is left of the database after the whole records that were followed last. */
    KeysLeft keysLeft() {
        KeysLeft left = earlierKeysLeft.less(keysSince);
        return profile.learntCount() < KEYS_FOR_A_SMALLEST || smallestKey == Long.MAX_VALUE
                ? left
                : left.withSmallestKey(smallestKey);
    }

    private Run followOnce(long start, KeysLeft keysLeft) throws IOException {
        Run run = new Run(start);
        earlyRecords.clear();
        earlierKeysLeft = keysLeft;
        keysSince = 0;
        long learnUntil = KEYS_TO_LEARN;
        for (recent.count = 0; probe.read(run.end, recent.current()) && isSound(recent.current()); recent.count++) {
            Trial record = recent.current();
            count(record, run);
            if (record.kind() == RecordKind.SELECT_DATABASE) {
                learnUntil = recent.count + KEYS_TO_LEARN;
            }
            if (profile.learntCount() < FEW_KEYS && recent.count < FEW_KEYS && spansSector(record)) {
                earlyRecords.add(record.start());
            }
            if (recent.count >= RecentRecords.LEARNING_LAG && recent.count < learnUntil) {
                learn(recent.get(recent.count - RecentRecords.LEARNING_LAG));
            }
            run.end = record.end();
            probe.pass(run.end);
        }
        return run;
    }

    private void count(Trial record, Run run) {
        if (record.isKey()) {
            keysSince++;
            run.leadingKeyCount += run.firstSelectOffset == Run.NONE ? 1 : 0;
        } else if (record.kind() == RecordKind.RESIZE_HINT) {
            earlierKeysLeft = new KeysLeft(record.number(), 0, KeysLeft.SMALLEST_POSSIBLE_KEY);
            keysSince = 0;
        } else if (record.kind() == RecordKind.SELECT_DATABASE) {
            earlierKeysLeft = KeysLeft.UNKNOWN;
            if (run.firstSelectOffset == Run.NONE) {
                run.firstSelectOffset = record.start();
                run.firstSelectedDatabase = (int) record.number();
            }
        }
    }

    private void learn(Trial record) {
        profile.learn(record);
        smallestKey = record.isKey() ? Math.min(smallestKey, record.end() - record.start()) : smallestKey;
    }

    private static boolean spansSector(Trial record) {
        return record.end() - record.start() >= HoleScan.SECTOR_BYTES;
    }

    /** Looks at the early records again, with what the later ones have taught. */
    private boolean hasEarlyOverrun() throws IOException {
        Trial record = new Trial();
        for (long start : earlyRecords) {
            if (probe.read(start, record) && hasWrongEnd(record)) {
                return true;
            }
        }
        return false;
    }

    private boolean isSound(Trial record) throws IOException {
        boolean isCredible = record.isKey()
                ? !(record.isBlank() && recent.endInBlank()) && !mayHoldHole(record)
                : search.landmarks().isCredibleRecord(record) && isInServersOrder(record);
        return isCredible && !isRestOfLastValue(record) && !hasWrongEnd(record);
    }

    /** Whether damage has moved a framed record's end: zeros use up its count too soon, and noise too late. */
    boolean hasWrongEnd(Trial record) throws IOException {
        boolean isOverrun = search.hidesRecords(record);
        if (!record.isKey() || !RowProbe.canRead(record.type())) {
            return isOverrun;
        }
        if (!isOverrun
                && !RowProbe.hasKeyLikeRows(record.type())
                && !search.holes().hasZeros(record.start(), record.end())) {
            return false;
        }
        // Rows that are named like keys pass for swallowed ones, but they have no flaw.
        RowFlaws flaws = RowFlaws.of(record, search);
        return flaws == RowFlaws.ZEROS || (flaws == RowFlaws.ODD_ROWS && (isOverrun || endsAmidRows(record)));
    }

    /** Whether a hash with key-like rows ends where a string key with an unfamiliar name starts, or no record at all. */
    private boolean endsAmidRows(Trial hash) throws IOException {
        if (!RowProbe.hasKeyLikeRows(hash.type()) || !search.holes().hasNoise(hash.start(), hash.end())) {
            return false;
        }
        return probe.read(hash.end(), following)
                ? following.isKey() && following.type() == StoredType.STRING && !profile.isFamiliar(following)
                : following.outcome() != Trial.Outcome.END;
    }

    /** Damage can end a large value too soon, and leave elements that read as keys. */
    private boolean isRestOfLastValue(Trial record) throws IOException {
        return recent.count > 0
                && spansSector(recent.get(recent.count - 1))
                && search.isRestOf(recent.get(recent.count - 1), record);
    }

    /** A hole that starts in a name leaves a length of noise, which may end just where the next real record starts. */
    private boolean mayHoldHole(Trial key) throws IOException {
        return spansSector(key)
                && (profile.hasOverlongName(key)
                        || (profile.isSettled()
                                && profile.hasOverwrittenName(key)
                                && probe.examine(key) == Probe.Evidence.NONE));
    }

    /** A false change of database would misplace every later key, so it has to come with its hint, as real ones do. */
    private boolean isInServersOrder(Trial record) throws IOException {
        if (record.kind() == RecordKind.RESIZE_HINT) {
            boolean followsSelect =
                    recent.count > 0 && recent.get(recent.count - 1).kind() == RecordKind.SELECT_DATABASE;
            hasHints |= followsSelect;
            return followsSelect;
        }
        return record.kind() != RecordKind.SELECT_DATABASE
                || !hasHints
                || record.end() == image.size()
                || image.byteAt(record.end()) == Opcode.RESIZE_HINT;
    }
}
