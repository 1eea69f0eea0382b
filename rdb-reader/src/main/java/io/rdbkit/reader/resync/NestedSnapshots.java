package io.rdbkit.reader.resync;

import static io.rdbkit.reader.resync.Resynchroniser.MAX_STRING_BYTES;

import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/** Recognises a snapshot that is stored in a value. Its records are real, but they are not the outer snapshot's. */
public final class NestedSnapshots {
    /** A type, a name of some length, and a string's length. */
    private static final int LONGEST_KEY_START = 300;

    private static final int OUTER_RECORDS = 3;

    private final Image image;
    private final Window window;
    private final Probe probe;
    private final KeyProfile profile;
    private final Landmarks landmarks;
    private final Trial trial = new Trial();

    /** The records before this offset have been followed, and are not those of a nested snapshot. */
    private long followedUntil;

    NestedSnapshots(Image image, Window window, Probe probe, KeyProfile profile, Landmarks landmarks) {
        this.image = image;
        this.window = window;
        this.probe = probe;
        this.profile = profile;
        this.landmarks = landmarks;
    }

    /** Where a search goes on that has met a magic. */
    long skipFromHeader(long offset) throws IOException {
        return follow(offset + FileHeader.SIZE, Long.MAX_VALUE);
    }

    /** Returns the same offset unless the records there are a nested snapshot's, and else where to search on. */
    long skipHeadless(long offset) throws IOException {
        if (offset < followedUntil) {
            return offset;
        }
        // A nested snapshot may have lost its header too. It still ends, and the outer records go on right after it.
        followedUntil = follow(offset, offset + MAX_STRING_BYTES);
        return trial.outcome == Trial.Outcome.END && isNestedEnd(followedUntil) ? followedUntil + 1 : offset;
    }

    /** Whether the snapshot whose magic is at {@code offset} is a value, by the records that go on after its end. */
    public boolean isNestedHeader(long offset) throws IOException {
        long end = follow(offset + FileHeader.SIZE, offset + MAX_STRING_BYTES);
        return trial.outcome == Trial.Outcome.END && isNestedEnd(end);
    }

    /** Whether so many bytes at an offset come right after a string key's name and length, and fit in its value. */
    public boolean startsStringValue(long offset, long byteCount) throws IOException {
        for (long at = Math.max(0, offset - LONGEST_KEY_START); at < offset; at++) {
            if (window.byteAt(at) == StoredType.STRING.code()) {
                probe.readNear(at, trial);
                if (trial.isKey()
                        && KeyProfile.hasTextName(trial)
                        && afterLength(trial.valueStart) == offset
                        && probe.claimedLength(trial) >= byteCount) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A length's first byte says whether it has one byte, two or five. */
    private long afterLength(long offset) throws IOException {
        int first = window.byteAt(offset);
        return offset + (first < 0x40 ? 1 : first < 0x80 ? 2 : 5);
    }

    /** Whether the end opcode at {@code offset} is that of a snapshot inside a value. */
    private boolean isNestedEnd(long offset) throws IOException {
        long after = landmarks.afterEnd(offset);
        if (landmarks.isDateAfter(offset) || !probe.read(after, trial)) {
            return trial.start == after
                    && trial.outcome == Trial.Outcome.END
                    && landmarks.afterEnd(after) == image.size();
        }
        for (int count = 0; count < OUTER_RECORDS; count++) {
            if (trial.isKey()
                    ? profile.likeness(trial) == KeyProfile.Likeness.IMPLAUSIBLE
                    : !landmarks.isCredibleRecord(trial)) {
                return false;
            }
            if (!probe.read(trial.end, trial)) {
                return trial.outcome != Trial.Outcome.BROKEN
                        && (trial.kind != null || trial.outcome == Trial.Outcome.END);
            }
        }
        return true;
    }

    /** Returns where the records from {@code start} stop, and leaves the trial on what stopped them. */
    private long follow(long start, long limit) throws IOException {
        long offset = start;
        int falseCount = 0;
        long lastStart = start;
        while (offset < limit && probe.read(offset, trial)) {
            boolean isFalse = trial.isKey() ? trial.isBlank() : !landmarks.isCredibleRecord(trial);
            falseCount = isFalse ? falseCount + 1 : 0;
            if (falseCount > 1) {
                break;
            }
            lastStart = trial.start;
            offset = trial.end;
        }
        // Unless they end properly, the last record may be a false one that reaches over real ones.
        return trial.outcome == Trial.Outcome.END ? offset : lastStart;
    }
}
