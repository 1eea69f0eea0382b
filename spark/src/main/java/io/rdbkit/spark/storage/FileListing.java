package io.rdbkit.spark.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;

/** Finds the files that a path stands for: itself, all below a folder, or the same for each match of a glob. */
public final class FileListing {
    private static final Pattern WILDCARD = Pattern.compile("[*?\\[{\\\\]");

    private final Storage storage;
    private final GlobPattern names;
    private long otherFileCount;

    /** Keeps only files whose own name matches {@code nameGlob}. */
    public FileListing(Storage storage, String nameGlob) {
        this.storage = storage;
        names = new GlobPattern(nameGlob);
    }

    /** The files, each once. To find none is an error, since a misspelt path would otherwise pass for no keys. */
    public List<ListedFile> list(List<String> paths) throws IOException {
        Map<Path, ListedFile> files = new HashMap<>();
        for (String path : paths) {
            List<ListedFile> found = list(new Path(path));
            if (found.isEmpty()) {
                throw new FileNotFoundException(path + ": no file found. Check the path and any filter on names."
                        + " Names that start with . or _ are passed over.");
            }
            found.forEach(file -> files.putIfAbsent(file.path(), file));
        }
        return files.values().stream().sorted(ListedFile.LARGEST_FIRST).toList();
    }

    /** How many files the glob for names has left out so far. */
    public long otherFileCount() {
        return otherFileCount;
    }

    private List<ListedFile> list(Path given) throws IOException {
        Path path = storage.of(given).makeQualified(given);
        List<ListedFile> found = new ArrayList<>();
        // A name that exists is meant as it stands, even if it has brackets or is hidden.
        FileStatus named = storage.find(path).orElse(null);
        if (named != null) {
            collect(named, named.isDirectory() ? path.depth() : path.depth() - 1, found);
            return found;
        }
        Path base = path;
        Deque<String> globs = new ArrayDeque<>();
        for (; WILDCARD.matcher(base.toUri().getPath()).find(); base = base.getParent()) {
            globs.addFirst(base.getName());
        }
        if (globs.isEmpty()) {
            return found;
        }
        // This splits up only braces that span folders.
        for (String glob : GlobExpander.expand(String.join("/", globs))) {
            for (FileStatus match : matches(base, glob)) {
                collect(match, base.depth(), found);
            }
        }
        return found;
    }

    /** Hadoop's own {@code globStatus} fails at any name with a colon, as in {@code dump-10:30.rdb}. */
    private List<FileStatus> matches(Path base, String glob) throws IOException {
        List<FileStatus> matches = storage.find(base).stream().toList();
        for (String part : glob.split("/", -1)) {
            GlobPattern pattern = new GlobPattern(part);
            List<FileStatus> below = new ArrayList<>();
            for (FileStatus match : matches) {
                if (!match.isDirectory()) {
                    continue;
                }
                if (!WILDCARD.matcher(part).find()) {
                    storage.find(Storage.child(match.getPath(), part)).ifPresent(below::add);
                    continue;
                }
                for (FileStatus entry : visibleIn(match.getPath())) {
                    if (pattern.matches(entry.getPath().getName())) {
                        below.add(entry);
                    }
                }
            }
            matches = below;
        }
        return matches;
    }

    private List<FileStatus> visibleIn(Path folder) throws IOException {
        return Stream.of(storage.of(folder).listStatus(folder))
                .filter(entry -> !isHidden(entry.getPath().getName()))
                .toList();
    }

    private void collect(FileStatus entry, int baseDepth, List<ListedFile> found) throws IOException {
        Path path = entry.getPath();
        if (entry.isDirectory()) {
            for (FileStatus child : visibleIn(path)) {
                collect(child, baseDepth, found);
            }
        } else if (names.matches(path.getName())) {
            Deque<String> parts = new ArrayDeque<>();
            for (Path part = path; part.depth() > baseDepth; part = part.getParent()) {
                parts.addFirst(part.getName());
            }
            found.add(new ListedFile(path, String.join("/", parts), entry.getLen()));
        } else {
            otherFileCount++;
        }
    }

    /** Spark's rule, which covers {@code _SUCCESS}, {@code .crc} files and uploads that are under way. */
    private static boolean isHidden(String name) {
        return name.startsWith(".") || (name.startsWith("_") && !name.contains("=")) || name.endsWith("._COPYING_");
    }
}
