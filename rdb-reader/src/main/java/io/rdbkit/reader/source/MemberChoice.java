package io.rdbkit.reader.source;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbException.Kind;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which members of an archive are wanted, which were met, and what to tell the user unless that is exactly one. */
final class MemberChoice {
    private static final String CHOOSE =
            "Choose one with `--member NAME`. For an append-only folder, give the folder's name.";

    private final @Nullable String wanted;
    private final Names members = new Names();
    private final Names snapshots = new Names();
    private @Nullable String lastSnapshot;

    MemberChoice(Optional<String> wanted) {
        this.wanted = wanted.map(MemberChoice::normalise).orElse(null);
    }

    /** Drops the {@code ./} that {@code tar -c .} puts before every name. */
    static String normalise(String name) {
        return name.startsWith("./") ? name.substring(2) : name;
    }

    /** Notes a member, and tells whether it is the wanted one, holds it, or lies in it. */
    boolean admits(String name) {
        members.add(name);
        return wanted == null
                || isExactly(name)
                || wanted.startsWith(name + "/")
                || name.startsWith(wanted.endsWith("/") ? wanted : wanted + "/");
    }

    boolean isExactly(String name) {
        return name.equals(wanted);
    }

    void addSnapshot(String name) {
        snapshots.add(name);
        lastSnapshot = name;
    }

    @Nullable
    String lastSnapshot() {
        return lastSnapshot;
    }

    RdbException inMember(String name, RdbException fault) {
        String otherwise = wanted == null ? " If the snapshot is another member, name it with `--member NAME`." : "";
        return new RdbException(fault.kind(), -1, fault.expected(), fault.found() + ", in member " + quote(name))
                .advise(fault.advice() + otherwise);
    }

    RdbException noSnapshot() {
        return refusal(
                        wanted == null
                                ? "a snapshot in the archive"
                                : "a snapshot named " + quote(wanted) + " in the archive",
                        members.count == 0 ? "no files" : "only " + members)
                .advise(
                        wanted == null
                                ? "Check that this is the file you meant. `--member NAME` reads a member whatever it starts with."
                                : "Give `--member` the whole name, with its folders.");
    }

    void checkUnambiguous() throws RdbException {
        if (snapshots.count > 1) {
            throw refusal("one snapshot in the archive", snapshots.count + ": " + snapshots)
                    .advise(
                            snapshots.shown.size() > 1
                                    ? CHOOSE
                                    : "They have the same name, so unpack the one that you want.");
        }
    }

    private static RdbException refusal(String expected, String found) {
        return new RdbException(Kind.UNSUPPORTED, -1, expected, found);
    }

    static String quote(String name) {
        return "\"" + Bytes.of(name).abbreviate(300) + "\"";
    }

    /** A count of names, and the first of them. */
    private static final class Names {
        private static final int MAX_SHOWN = 30;

        private final Set<String> shown = new LinkedHashSet<>();
        private long count;

        void add(String name) {
            if (++count <= MAX_SHOWN) {
                shown.add(quote(name));
            }
        }

        @Override
        public String toString() {
            return String.join(", ", shown) + (count > MAX_SHOWN ? " and " + (count - MAX_SHOWN) + " more" : "");
        }
    }
}
