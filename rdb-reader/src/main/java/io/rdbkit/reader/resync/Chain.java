package io.rdbkit.reader.resync;

import io.rdbkit.reader.RecordKind;
import java.io.IOException;
import java.util.Arrays;

/** Decides whether real records start at an offset, by reading several in a row from there. */
final class Chain {
    /** How many consistent keys in a row prove a start. Fewer do only where the snapshot ends after them. */
    private static final int KEYS_IN_A_ROW = 4;

    /** How many records in a row prove themselves, however unlike the known keys they are. */
    private static final int LONG_CHAIN = 32;

    /** A false start seldom stays false for longer than this before it breaks, or falls in with the real records. */
    private static final int DOUBTFUL_RECORDS = 2;

    private static final int SHORTEST_TELLING_NAME = 3;

    private final Probe probe;
    private final KeyProfile profile;
    private final Overruns overruns;
    private final Landmarks landmarks;
    private final Trial[] records = new Trial[LONG_CHAIN + 1];

    /** How many records are consistent. The one after them is what ended the chain. */
    private int length;

    private int keyCount;
    private long lastPlausibleEnd = -1;

    Chain(Probe probe, KeyProfile profile, Overruns overruns, Landmarks landmarks) {
        this.probe = probe;
        this.profile = profile;
        this.overruns = overruns;
        this.landmarks = landmarks;
        Arrays.setAll(records, i -> new Trial());
    }

    boolean startsAt(long offset) throws IOException {
        Trial first = records[0];
        if (!probe.readNear(offset, first) && !(isNamed(first) && probe.finish(first))) {
            return false;
        }
        if (!isConsistent(0) || (first.isKey() && !landmarks.hasCrediblePrefix(first))) {
            return false;
        }
        follow();
        boolean isLong = length == LONG_CHAIN;
        boolean reachesEnd = records[length].outcome == Trial.Outcome.END && landmarks.isLastEnd(records[length].start);
        if ((keyCount < KEYS_IN_A_ROW && !reachesEnd && !isLong) || !valuesDecode()) {
            return false;
        }
        if (!first.isKey()) {
            return opensWithRealRecord();
        }
        if (isLong && countLike(KeyProfile.Likeness.FAMILIAR) < keyCount / 2) {
            return learnNewKeys();
        }
        return isTrustedKey(first, isLong) && (isLong || countLike(KeyProfile.Likeness.ALIEN) * 4 <= keyCount);
    }

    private boolean isNamed(Trial trial) {
        return profile.likeness(trial) != KeyProfile.Likeness.ALIEN;
    }

    private void follow() throws IOException {
        keyCount = records[0].isKey() ? 1 : 0;
        for (length = 1; length < LONG_CHAIN; length++) {
            Trial next = records[length];
            boolean isFramed = probe.readNear(records[length - 1].end, next) || (isNamed(next) && probe.finish(next));
            if (!isFramed || !isConsistent(length)) {
                return;
            }
            keyCount += next.isKey() ? 1 : 0;
        }
        records[length].outcome = Trial.Outcome.BROKEN;
    }

    private boolean isConsistent(int index) {
        Trial record = records[index];
        if (!record.isKey()) {
            return landmarks.isCredibleRecord(record);
        }
        for (int i = index - 1; i >= 0 && records[i].kind != RecordKind.SELECT_DATABASE; i--) {
            if (records[i].isKey() && records[i].hasNameOf(record)) {
                return false;
            }
        }
        return !record.isBlank();
    }

    /** More damage may follow closely, so only the keys that the proof needs must decode. */
    private boolean valuesDecode() throws IOException {
        for (int i = 0, keys = 0; i < length && keys < KEYS_IN_A_ROW - 1; i++) {
            if (records[i].isKey()) {
                keys++;
                if (probe.examine(records[i]) == Probe.Evidence.BROKEN) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Any two bytes can be a database's number or a hint, so those count only in the order that servers write. */
    private boolean opensWithRealRecord() {
        RecordKind kind = records[0].kind;
        if (kind == RecordKind.SELECT_DATABASE) {
            return length > 1
                    && (landmarks.hasResizeHints()
                            ? records[1].kind == RecordKind.RESIZE_HINT && records[1].number >= keysBeforeNextDatabase()
                            : records[0].number < Landmarks.USUAL_DATABASES && isNamed(records[1]));
        }
        return kind == RecordKind.AUX || kind == RecordKind.FUNCTION || kind == RecordKind.HASH_TEMPLATE;
    }

    private int keysBeforeNextDatabase() {
        int count = 0;
        for (int i = 1; i < length && records[i].kind != RecordKind.SELECT_DATABASE; i++) {
            count += records[i].isKey() ? 1 : 0;
        }
        return count;
    }

    /** The keys here are of a new kind, as at the start or in another database. */
    private boolean learnNewKeys() throws IOException {
        int tellingNames = 0;
        for (int i = 0; i < length; i++) {
            tellingNames += records[i].isKey() && records[i].nameLength >= SHORTEST_TELLING_NAME ? 1 : 0;
        }
        if (tellingNames < keyCount / 2 && countLike(KeyProfile.Likeness.ALIEN) > keyCount / 4) {
            return false;
        }
        // The last ones may be debris at the edge of more damage.
        for (int i = DOUBTFUL_RECORDS; i < length - DOUBTFUL_RECORDS; i++) {
            profile.learn(records[i]);
        }
        return isTrustedKey(records[0], true);
    }

    private boolean isTrustedKey(Trial key, boolean isLong) throws IOException {
        KeyProfile.Likeness likeness = profile.likeness(key);
        if (likeness == KeyProfile.Likeness.ALIEN || overruns.hidesRecords(key)) {
            return false;
        }
        if (likeness == KeyProfile.Likeness.FAMILIAR || probe.examine(key) == Probe.Evidence.STRUCTURE) {
            return true;
        }
        // Two neighbouring elements of a collection also read as a key with a text name, but not as a familiar one.
        return !isLong && !profile.isSettled() && followsPlausibleKey(key);
    }

    /** Where there is little to compare with, a key is trusted when another plausible one ends at it. */
    private boolean followsPlausibleKey(Trial key) {
        boolean follows = key.start == lastPlausibleEnd;
        if (key.start >= lastPlausibleEnd) {
            lastPlausibleEnd = key.end;
        }
        return follows;
    }

    private int countLike(KeyProfile.Likeness likeness) {
        int count = 0;
        for (int i = 0; i < length; i++) {
            count += records[i].isKey() && profile.likeness(records[i]) == likeness ? 1 : 0;
        }
        return count;
    }
}
