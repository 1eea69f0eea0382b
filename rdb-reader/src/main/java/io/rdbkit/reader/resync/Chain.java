package io.rdbkit.reader.resync;

import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.util.Arrays;

/** Decides whether real records start at an offset, by reading several in a row from there. */
final class Chain {
    enum Verdict {
        FALSE,
        REAL,
        /** Many records in a row, but unlike the known keys: another database's, or the elements of a collection. */
        NEW_KIND
    }

    /** How many consistent keys in a row prove a start. Fewer do if they are packed, or the snapshot ends after them. */
    private static final int KEYS_IN_A_ROW = 4;

    /** How many records in a row prove themselves, however unlike the known keys they are. */
    private static final int LONG_CHAIN = 32;

    /** A false start seldom stays false for longer than this before it breaks, or falls in with the real records. */
    private static final int DOUBTFUL_RECORDS = 2;

    /** A record this short starts where the damage ends, which leaves noise few chances to make one. */
    private static final int SHORT_RECORD_BYTES = 64;

    /** A type and a name's length, with no room for an expiry, which no element passes for. */
    private static final int PLAIN_HEADER_BYTES = 3;

    private final Probe probe;
    private final KeyProfile profile;
    private final Overruns overruns;
    private final Landmarks landmarks;
    private final Trial[] records = new Trial[LONG_CHAIN + 1];

    /** How many records are consistent. The one after them is what ended the chain. */
    private int length;

    private int keyCount;

    /** Where the last string ends that was not trusted for lack of a like one. */
    private long loneStringEnd = -1;

    Chain(Probe probe, KeyProfile profile, Overruns overruns, Landmarks landmarks) {
        this.probe = probe;
        this.profile = profile;
        this.overruns = overruns;
        this.landmarks = landmarks;
        Arrays.setAll(records, i -> new Trial());
    }

    Verdict judge(long offset) throws IOException {
        if (!isConsistentFrom(offset)) {
            return Verdict.FALSE;
        }
        Trial first = records[0];
        boolean isLong = length == LONG_CHAIN;
        if (!first.isKey()) {
            if (!opensWithRealRecord()) {
                return Verdict.FALSE;
            }
            // Where the header is lost there is nothing yet to recognise swallowed keys by.
            learnMiddle();
            return overruns.hidesRecords(first) ? Verdict.FALSE : Verdict.REAL;
        }
        if (isLong && countLike(KeyProfile.Likeness.FAMILIAR) < keyCount / 2) {
            return Verdict.NEW_KIND;
        }
        boolean isNamed = isLong || countLike(KeyProfile.Likeness.IMPLAUSIBLE) * 4 <= keyCount;
        return isNamed && isTrustedKey(first) ? Verdict.REAL : Verdict.FALSE;
    }

    private boolean isConsistentFrom(long offset) throws IOException {
        Trial first = records[0];
        if (!probe.readNear(offset, first) && !(isNamed(first) && probe.finish(first))) {
            return false;
        }
        if (!isConsistent(0) || (first.isKey() && !landmarks.hasCrediblePrefix(first))) {
            return false;
        }
        follow();
        Trial last = records[length];
        boolean isProven = keyCount >= KEYS_IN_A_ROW
                || length == LONG_CHAIN
                || (last.outcome == Trial.Outcome.END && landmarks.isLastEnd(last.start))
                || (keyCount > 1 && keyCount + countPacked() >= KEYS_IN_A_ROW);
        return isProven && valuesDecode();
    }

    private int countPacked() throws IOException {
        int count = 0;
        for (int i = 0; i < length; i++) {
            count += records[i].isKey() && probe.examine(records[i]) == Probe.Evidence.STRUCTURE ? 1 : 0;
        }
        return count;
    }

    private boolean isNamed(Trial trial) {
        return profile.likeness(trial) != KeyProfile.Likeness.IMPLAUSIBLE;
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
                            : records[0].number < Limits.DEFAULT_DATABASE_COUNT && isNamed(records[1]));
        }
        // A field's expiry can end in the opcode of an aux field, and formats with such expiries have none among keys.
        return kind == RecordKind.FUNCTION
                || (kind == RecordKind.AUX && !(profile.isSettled() && landmarks.mayHaveKeyLikeRows()));
    }

    private int keysBeforeNextDatabase() {
        int count = 0;
        for (int i = 1; i < length && records[i].kind != RecordKind.SELECT_DATABASE; i++) {
            count += records[i].isKey() ? 1 : 0;
        }
        return count;
    }

    /** Accepts the new kind of keys that was just judged, and says whether the first record is one of them. */
    boolean learnNewKeys() throws IOException {
        int distinctiveNames = 0;
        for (int i = 0; i < length; i++) {
            distinctiveNames +=
                    records[i].isKey() && records[i].nameLength >= KeyProfile.SHORTEST_DISTINCTIVE_NAME ? 1 : 0;
        }
        if (distinctiveNames < keyCount / 2 && countLike(KeyProfile.Likeness.IMPLAUSIBLE) > keyCount / 4) {
            return false;
        }
        learnMiddle();
        return isTrustedKey(records[0]);
    }

    /** The records at either end may be false, and so may one whose length happens to bridge a hole. */
    private void learnMiddle() {
        for (int i = DOUBTFUL_RECORDS; i < length - DOUBTFUL_RECORDS; i++) {
            if (!profile.hasOverlongName(records[i])) {
                profile.learnTentatively(records[i]);
            }
        }
    }

    private boolean isTrustedKey(Trial key) throws IOException {
        KeyProfile.Likeness likeness = profile.likeness(key);
        if (likeness == KeyProfile.Likeness.IMPLAUSIBLE || overruns.hidesRecords(key)) {
            return false;
        }
        Probe.Evidence evidence = probe.examine(key);
        if (likeness == KeyProfile.Likeness.FAMILIAR || evidence == Probe.Evidence.STRUCTURE) {
            return true;
        }
        // With little to compare it with, a name of text has to do. Strings are the easiest to mistake.
        return !profile.isSettled()
                && (length < LONG_CHAIN || key.type != StoredType.STRING)
                && profile.hasDistinctiveName(key)
                && (evidence == Probe.Evidence.REAL_START || key.end - key.start <= SHORT_RECORD_BYTES)
                && !landmarks.mayBeLastElements(key)
                && !isLoneString(key);
    }

    /**
     * Any zero byte makes the last two elements of a collection read as a string, so a string needs a like one after it.
     * The key after one that is passed over starts at a real boundary either way.
     */
    private boolean isLoneString(Trial key) {
        boolean isLone = key.type == StoredType.STRING
                && key.start != loneStringEnd
                && key.valueStart - key.start <= key.nameLength + PLAIN_HEADER_BYTES
                && Arrays.stream(records, 1, length)
                        .noneMatch(other -> other.isKey() && other.type == key.type && other.startsLike(key));
        if (isLone) {
            loneStringEnd = key.end;
        }
        return isLone;
    }

    /** The first record of the chain that was just judged. */
    Trial first() {
        return records[0];
    }

    /** Whether the first records of the long chain that was just judged are all unfamiliar. */
    boolean startsUnfamiliar() {
        return Arrays.stream(records, 0, LONG_CHAIN / 2)
                .noneMatch(record -> profile.likeness(record) == KeyProfile.Likeness.FAMILIAR);
    }

    /** Whether the keys of the chain that was just judged are familiar, with hardly an exception. */
    boolean isFamiliar() {
        return countLike(KeyProfile.Likeness.FAMILIAR) * 8 >= keyCount * 7;
    }

    private int countLike(KeyProfile.Likeness likeness) {
        int count = 0;
        for (int i = 0; i < length; i++) {
            count += records[i].isKey() && profile.likeness(records[i]) == likeness ? 1 : 0;
        }
        return count;
    }
}
