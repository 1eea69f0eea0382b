package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.resync.Image;
import io.rdbkit.reader.resync.KeyProfile;
import io.rdbkit.reader.resync.KeyProfile.Likeness;
import io.rdbkit.reader.resync.Probe;
import io.rdbkit.reader.resync.Resynchroniser;
import io.rdbkit.reader.resync.Trial;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * The last records of a run, numbered from its start, and where among them the damage began. That is often before the
 * break: a hole that starts inside a name still reads as a key, and what follows it may read as a few more. So a record
 * is trusted only if something real comes after its name.
 */
final class RecentRecords {
    /** A record is learnt from once this many have followed it. */
    static final int LEARNING_LAG = 4;

    /** How many records before a break are looked at again. */
    private static final int KEPT = 16;

    /** There are seldom more false records in a row than this. */
    private static final int FALSE_RECORDS = 2;

    /** A longer name may be a damaged length that reaches over the hole to real data. */
    private static final int LONGEST_UNKNOWN_NAME = 63;

    private final Image image;
    private final Resynchroniser search;
    private final KeyProfile profile;
    private final Trial[] trials = new Trial[KEPT];

    /** How many records of the run were read. The trial with this number is the one that broke. */
    long count;

    RecentRecords(Image image, Resynchroniser search) {
        this.image = image;
        this.search = search;
        profile = search.profile();
        Arrays.setAll(trials, i -> new Trial());
    }

    Trial get(long number) {
        return trials[(int) (number % KEPT)];
    }

    /** The record that is being read, or that broke the run. */
    Trial current() {
        return get(count);
    }

    boolean endInBlank() {
        return count > 0 && get(count - 1).isBlank();
    }

    /** Whether the last whole record has none of the marks of a false one. */
    boolean endCleanly() throws IOException {
        if (count == 0) {
            return true;
        }
        Trial last = get(count - 1);
        if (!last.isKey() || KeyProfile.hasTextName(last) || hasRealValue(last)) {
            return true;
        }
        if (last.end() == image.size()) {
            return !last.isBlank();
        }
        // Noise can end a binary name unnoticed, so what follows has to look real.
        return profile.likeness(last) != Likeness.IMPLAUSIBLE
                && (current().outcome() == Trial.Outcome.END
                        || profile.isKnownFirstByte((byte) image.byteAt(last.end())));
    }

    /** The anchor's number, or -1 if no record of the run starts like a real one. */
    long findAnchor() throws IOException {
        for (long number = count; number >= oldest(); number--) {
            if (startsLikeRealRecord(number)) {
                return number;
            }
        }
        // A long run of keys with unknown binary names is real too, up to its last few.
        return oldest() == 0 ? -1 : count - LEARNING_LAG;
    }

    private long oldest() {
        return Math.max(0, count - KEPT + 1);
    }

    /** How many of the whole records after this one were read as keys. */
    long keysAfter(long number) {
        return LongStream.range(Math.max(oldest(), number + 1), count)
                .filter(later -> get(later).isKey())
                .count();
    }

    private boolean startsLikeRealRecord(long number) throws IOException {
        Trial record = get(number);
        if (profile.hasFamiliarOpening(record)) {
            return true;
        }
        if (record.isKey()) {
            boolean isDistinctive = profile.hasDistinctiveName(record) || (number < count && hasRealValue(record));
            return isDistinctive
                    && (profile.likeness(record) == Likeness.FAMILIAR
                            || !(followsFalseKey(number) || search.landmarks().mayBeLastElements(record)));
        }
        RecordKind kind = record.kind();
        return number < count
                && (kind == RecordKind.AUX || kind == RecordKind.FUNCTION || kind == RecordKind.RESIZE_HINT);
    }

    /** A collection whose count ran out too soon leaves real text behind it, which may read as a name. */
    private boolean followsFalseKey(long number) {
        return LongStream.range(Math.max(oldest(), number - FALSE_RECORDS), number)
                .mapToObj(this::get)
                .anyMatch(record -> record.isKey() && profile.likeness(record) == Likeness.IMPLAUSIBLE);
    }

    /** Whether a name is like others, or at least too short to be a damaged length that reaches over a hole. */
    boolean hasCredibleName(Trial key) {
        return profile.likeness(key) != Likeness.IMPLAUSIBLE || key.nameLength() <= LONGEST_UNKNOWN_NAME;
    }

    /** Whether the value starts with real bytes, which shows that the damage began after the name. */
    boolean hasRealValue(Trial key) throws IOException {
        Probe.Evidence evidence = search.probe().examine(key);
        return evidence == Probe.Evidence.STRUCTURE
                ? hasCredibleName(key)
                : evidence == Probe.Evidence.REAL_START && profile.likeness(key) != Likeness.IMPLAUSIBLE;
    }
}
