package io.rdbkit.reader.source;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbException.Kind;
import io.rdbkit.reader.buffer.SpillFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The members of an archive that may belong to an append-only folder. An archive is read once, in its own order, and
 * its manifest may come last. So a snapshot is delivered as it passes, and the rest waits in a temporary file.
 */
final class ArchivedLog implements Closeable {
    /** A damaged or empty part is known by its name alone. */
    private static final Pattern PART_NAME = Pattern.compile("(?s).*\\.(aof|base\\.rdb)");

    private static final int MAX_MEMBERS = 100_000;

    private record Range(long start, long end) {}

    private final SpillFile spill = new SpillFile();
    private final Map<String, Range> members = new HashMap<>();
    private final List<String> manifests = new ArrayList<>();
    private final List<String> commandFiles = new ArrayList<>();
    private List<String> wrappers = List.of();

    /** Sets aside a member that is no snapshot, if it may be a manifest or a part. */
    void offer(String name, Lookahead content, List<String> wrappersRoundIt) throws IOException {
        String fileName = name.substring(folderOf(name).length());
        boolean isManifest = AppendOnlyFolder.isManifest(fileName, content);
        boolean isCommands = Wrapper.startsCommands(content);
        if (AppendOnlyFolder.isLeftover(fileName)
                || !(isManifest || isCommands || PART_NAME.matcher(name).matches())) {
            return;
        }
        if (members.size() == MAX_MEMBERS) {
            throw new RdbException(Kind.LIMIT, -1, "at most " + MAX_MEMBERS + " files of commands", "more");
        }
        long start = spill.size();
        content.transferTo(spill);
        members.put(name, new Range(start, spill.size()));
        if (isManifest || isCommands) {
            (isManifest ? manifests : commandFiles).add(name);
            wrappers = wrappersRoundIt;
        }
    }

    /** The wrappers round the members that were set aside. */
    List<String> wrappers() {
        return wrappers;
    }

    /** The archive's one file of commands, or null if it has none or several. */
    @Nullable
    String loneCommandFile() {
        return commandFiles.size() == 1 ? commandFiles.get(0) : null;
    }

    /**
     * The members that make up the folder, in order, or none if the archive has no manifest.
     *
     * @param snapshot the member that has been delivered, which must be the base
     */
    List<String> folderMembers(@Nullable String snapshot) throws IOException {
        if (manifests.isEmpty()) {
            return List.of();
        }
        String manifest = manifests.get(0);
        if (manifests.size() > 1) {
            throw refusal("one append-only folder in the archive", manifest, MemberChoice.quote(manifests.get(1)))
                    .advise("Choose one with `--member FOLDER`, or unpack the archive.");
        }
        List<String> names = new ArrayList<>();
        for (String name : Manifest.fileNames(open(manifest))) {
            names.add(folderOf(manifest) + name);
        }
        if (snapshot != null && !snapshot.equals(names.get(0))) {
            throw refusal("one snapshot in the archive", manifest, MemberChoice.quote(snapshot))
                    .advise(
                            "Choose the append-only folder with `--member FOLDER`. `--member NAME` reads one snapshot, without the later commands.");
        }
        for (String name : names) {
            if (!name.equals(snapshot) && !members.containsKey(name)) {
                throw new RdbException(
                                Kind.TRUNCATED,
                                -1,
                                MemberChoice.quote(name) + ", which the manifest lists",
                                "no such commands in the archive")
                        .advise("Archive the whole folder again.");
            }
        }
        return names;
    }

    InputStream open(String member) {
        Range range = members.getOrDefault(member, new Range(0, 0));
        return spill.open(range.start(), range.end());
    }

    /** A member's name up to its last slash. */
    static String folderOf(String member) {
        return member.substring(0, member.lastIndexOf('/') + 1);
    }

    private static RdbException refusal(String expected, String manifest, String other) {
        return new RdbException(
                Kind.UNSUPPORTED,
                -1,
                expected,
                "an append-only folder with the manifest " + MemberChoice.quote(manifest) + ", and also " + other);
    }

    @Override
    public void close() throws IOException {
        spill.close();
    }
}
