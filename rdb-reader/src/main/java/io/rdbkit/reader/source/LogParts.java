package io.rdbkit.reader.source;

import io.rdbkit.reader.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The files that a {@link SnapshotStream} joins, and where each ends in it. A compressed file's size is not known in
 * advance, so an end is recorded as the stream passes it: before it gives any byte of a later file, or its own end.
 */
public final class LogParts {
    /** What {@link #end} returns for a file that is still being read. */
    public static final long UNKNOWN_END = -1;

    private record Named(String name, String sourceName) {}

    private final String wholeName;
    private final List<Named> files = new ArrayList<>();
    private final List<Long> ends = new ArrayList<>();

    /** A log that is one file with this name, until a folder's files are added. */
    public LogParts(String sourceName) {
        wholeName = sourceName;
    }

    /** Whether a snapshot's aux fields say that a server wrote it as the start of a log. */
    public static boolean isLog(Map<String, String> aux) {
        return "1".equals(aux.get("aof-preamble")) || "1".equals(aux.get("aof-base"));
    }

    void add(String fileName, String sourceName) {
        files.add(new Named(Bytes.of(fileName).toString(), sourceName));
    }

    void endFileAt(long offset) {
        ends.add(offset);
    }

    /** Whether these are the files of a folder. In an archive, that may come to light only when the base has been read. */
    public boolean isFolder() {
        return !files.isEmpty();
    }

    public int count() {
        return Math.max(1, files.size());
    }

    /** A file's name in its folder, safe in a terminal, or nothing where there is no folder. */
    public String name(int part) {
        return isFolder() ? files.get(part).name() : "";
    }

    /** What an error calls the file. */
    public String sourceName(int part) {
        return isFolder() ? files.get(part).sourceName() : wholeName;
    }

    /** The offset in the stream after the file's last byte, or {@link #UNKNOWN_END}. */
    public long end(int part) {
        return part < ends.size() ? ends.get(part) : UNKNOWN_END;
    }
}
