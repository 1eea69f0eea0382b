package io.rdbkit.inspector.text.export;

import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.reader.decode.Elements;
import java.io.IOException;

/** Where one worker counts what its output lacks, and what a user should hear of. */
public record Findings(Losses losses, Tally tally) {
    /** Moves to a collection's first element. An empty one is counted as left out: no server would have the key. */
    public boolean hasFirst(Elements elements) throws IOException {
        boolean hasFirst = elements.next();
        if (!hasFirst) {
            tally.note(Note.EMPTY_COLLECTIONS, 1);
        }
        return hasFirst;
    }
}
