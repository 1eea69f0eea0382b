package io.rdbkit.reader.source;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The one snapshot, or the first file of the one log, inside an input's wrappers. It ends only when the wrappers are
 * known to be sound and to hold no other.
 */
final class Unwrapped extends BulkStream {
    private final MemberChoice choice;
    private final ArchivedLog log = new ArchivedLog();
    private final SnapshotSearch search;
    private final Lookahead content;
    private final List<String> wrappers;
    private List<String> folderMembers = List.of();
    private boolean isSearched;

    private Unwrapped(Lookahead input, Optional<String> member) throws IOException {
        choice = new MemberChoice(member);
        search = new SnapshotSearch(input, choice, new WrapperLimits(), false, log);
        try {
            Lookahead snapshot = search.next();
            isSearched = snapshot == null;
            content = snapshot != null ? snapshot : new Lookahead(log.open(firstFileOfLog()));
            wrappers = snapshot != null ? search.wrappers() : log.wrappers();
        } catch (IOException | RuntimeException e) {
            close();
            throw e;
        }
    }

    static Unwrapped open(Lookahead input, Optional<String> member) throws IOException {
        return new Unwrapped(input, member);
    }

    private String firstFileOfLog() throws IOException {
        folderMembers = log.folderMembers(null);
        @Nullable String first = folderMembers.isEmpty() ? log.loneCommandFile() : folderMembers.get(0);
        if (first == null) {
            throw choice.noSnapshot();
        }
        return first;
    }

    /** Seeks through an archive on disk, to refuse an ambiguous one before any work is done on its first snapshot. */
    static void glanceAt(Source archive) throws IOException {
        MemberChoice choice = new MemberChoice(archive.member());
        try (StoredInput stored = StoredInput.open(archive);
                SnapshotSearch search =
                        new SnapshotSearch(new Lookahead(stored), choice, new WrapperLimits(), true, null)) {
            exhaust(search);
        } catch (RdbException e) {
            // The real pass meets this again, after it has delivered what comes before.
        }
        choice.checkUnambiguous();
    }

    List<String> wrappers() {
        return wrappers;
    }

    /** The bytes that are still to be read, for a look at how they start. */
    Lookahead content() {
        return content;
    }

    /** The members of an archived append-only folder, of which this stream is the first. It is sure at the end. */
    List<String> folderMembers() {
        return folderMembers;
    }

    InputStream openMember(String name) {
        return log.open(name);
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        int count = content.read(target, offset, length);
        if (count < 0 && !isSearched) {
            try {
                exhaust(search);
            } catch (RdbException e) {
                // A second snapshot comes first: whoever rescues what precedes damage must not get the wrong one.
                choice.checkUnambiguous();
                throw e;
            }
            choice.checkUnambiguous();
            folderMembers = log.folderMembers(choice.lastSnapshot());
            isSearched = true;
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
        try (log) {
            search.close();
        }
    }
}
