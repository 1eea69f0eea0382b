package io.rdbkit.reader.source;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The one snapshot inside an input's wrappers. It ends only when the wrappers are known to be sound and to hold no other. */
final class Unwrapped extends BulkStream {
    private final MemberChoice choice;
    private final SnapshotSearch search;
    private final Lookahead snapshot;
    private final List<String> wrappers;
    private boolean ended;

    private Unwrapped(MemberChoice choice, SnapshotSearch search, Lookahead snapshot) {
        this.choice = choice;
        this.search = search;
        this.snapshot = snapshot;
        wrappers = search.wrappers();
    }

    static Unwrapped open(Lookahead input, Optional<String> member) throws IOException {
        MemberChoice choice = new MemberChoice(member);
        SnapshotSearch search = new SnapshotSearch(input, choice, new WrapperLimits(), false);
        try {
            Lookahead snapshot = search.next();
            if (snapshot == null) {
                throw choice.noSnapshot();
            }
            return new Unwrapped(choice, search, snapshot);
        } catch (IOException | RuntimeException e) {
            search.close();
            throw e;
        }
    }

    /** Seeks through an archive on disk, to refuse an ambiguous one before any work is done on its first snapshot. */
    static void glanceAt(Source archive) throws IOException {
        MemberChoice choice = new MemberChoice(archive.member());
        try (StoredInput stored = StoredInput.open(archive);
                SnapshotSearch search = new SnapshotSearch(new Lookahead(stored), choice, new WrapperLimits(), true)) {
            exhaust(search);
        } catch (RdbException e) {
            // The real pass meets this again, after it has delivered what comes before.
        }
        choice.checkUnambiguous();
    }

    List<String> wrappers() {
        return wrappers;
    }

    boolean holdsSnapshot() throws IOException {
        return Wrapper.holdsSnapshot(snapshot);
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        int count = ended ? -1 : snapshot.read(target, offset, length);
        if (count < 0 && !ended) {
            try {
                exhaust(search);
            } catch (RdbException e) {
                // A second snapshot comes first: whoever rescues what precedes damage must not get the wrong one.
                choice.checkUnambiguous();
                throw e;
            }
            choice.checkUnambiguous();
            ended = true;
        }
        return count;
    }

    private static void exhaust(SnapshotSearch search) throws IOException {
        while (search.next() != null) {
            // The choice notes each one.
        }
    }

    @Override
    public void close() throws IOException {
        search.close();
    }
}
