package io.rdbkit.converter.edit;

import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.match.GlobSet;
import java.io.IOException;
import java.util.List;

/** Patterns that remember which of them have matched. Several threads use them at once. */
final class WatchedGlobs {
    /** Each match tries the unused ones in turn, so of a list longer than people type only the start is watched. */
    private static final int MAX_WATCHED = 64;

    private final List<Bytes> patterns;
    private final GlobSet all;
    private final GlobSet[] watched;

    /** Any worker may set these, and they are read once all have ended. */
    private final boolean[] isUsed;

    WatchedGlobs(List<Bytes> patterns) {
        this.patterns = patterns;
        all = new GlobSet(patterns);
        watched = new GlobSet[Math.min(MAX_WATCHED, patterns.size())];
        for (int i = 0; i < watched.length; i++) {
            watched[i] = new GlobSet(List.of(patterns.get(i)));
        }
        isUsed = new boolean[watched.length];
    }

    boolean isEmpty() {
        return watched.length == 0;
    }

    boolean matches(ByteView name) throws IOException {
        if (isEmpty() || !all.matchesAnyLength(name)) {
            return false;
        }
        for (int i = 0; i < watched.length; i++) {
            if (!isUsed[i] && watched[i].matchesAnyLength(name)) {
                isUsed[i] = true;
            }
        }
        return true;
    }

    void noteUnused(Tally tally) {
        for (int i = 0; i < watched.length; i++) {
            if (!isUsed[i]) {
                tally.note(
                        Note.NOTHING_MATCHED, "the pattern " + patterns.get(i).quoted());
            }
        }
    }
}
