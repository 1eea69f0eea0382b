package io.rdbkit.reader.source;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ProgressListener;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbException.Kind;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A source's snapshot and whatever follows it, with every wrapper taken off and a folder's files joined. Bytes that match no wrapper pass through.
 *
 * <p>A fault in a wrapper is an {@link RdbException}, thrown after the bytes before it and again by every later read.
 * Trailers and a second snapshot in an archive are found last, so only a stream read to its end has been checked.
 */
public final class SnapshotStream extends InputStream {
    /** How {@link #wrappers()} names a multi-part append-only folder. */
    public static final String FOLDER = "append-only folder";

    /** A later file of a folder, which is opened when its turn comes. */
    private interface LaterFile {
        InputStream open() throws IOException;
    }

    private final String name;
    private final @Nullable ProgressListener progress;
    private final List<String> wrappers = new ArrayList<>();
    private final LogParts parts;
    private final Deque<LaterFile> laterFiles = new ArrayDeque<>();
    private final byte[] oneByte = new byte[1];
    private @Nullable InputStream current;
    private @Nullable Unwrapped unwrapped;
    private @Nullable ReadAhead readAhead;
    private boolean startsWithCommands;
    private long position;
    private @Nullable IOException failure;

    private long storedSize;
    // Only the reading thread writes these, but a progress display may watch from another.
    private volatile @Nullable StoredInput stored;
    private final AtomicLong storedBefore = new AtomicLong();

    private SnapshotStream(Source source) {
        name = source.name();
        progress = source.progress().orElse(null);
        parts = new LogParts(name);
    }

    /** Opens a source. Closing the result, or a failure here, closes the source's stream too. */
    public static SnapshotStream open(Source source) throws IOException {
        SnapshotStream stream = new SnapshotStream(source);
        try {
            Path path = source.path().orElse(null);
            if (path != null && Files.isDirectory(path)) {
                stream.openFolder(AppendOnlyFolder.manifestOf(path));
            } else {
                stream.openFile(source);
            }
            return stream;
        } catch (IOException | RuntimeException e) {
            try (stream) {
                if (e instanceof RdbException fault) {
                    throw fault.inSource(source.name());
                }
                throw e;
            }
        }
    }

    /**
     * Whether a path is a snapshot, a wrapper round at least one, or an append-only folder or its manifest. It reads the
     * first bytes, and an archive up to its first snapshot. What cannot be read that far counts too, so that opening it
     * reports the fault. A pipe is left untouched, and does not count.
     */
    public static boolean looksLikeSnapshot(Path path) {
        try {
            if (!Files.isRegularFile(path)) {
                return Files.isDirectory(path)
                        && !AppendOnlyFolder.manifestsIn(path).isEmpty();
            }
            try (StoredInput stored = StoredInput.open(Source.of(path));
                    SnapshotSearch search = new SnapshotSearch(
                            new Lookahead(stored),
                            new MemberChoice(Optional.empty()),
                            new WrapperLimits(),
                            false,
                            null)) {
                Lookahead content = search.next();
                return content != null
                        && (Wrapper.holdsSnapshot(content) || AppendOnlyFolder.isManifest(path.toString(), content));
            }
        } catch (IOException e) {
            return true;
        }
    }

    private void openFile(Source source) throws IOException {
        StoredInput file = store(source);
        storedSize = file.size();
        Lookahead content = new Lookahead(file);
        Wrapper wrapper = Wrapper.at(content);
        boolean onDisk = storedSize >= 0;
        if (wrapper != null) {
            if (onDisk && (wrapper == Wrapper.TAR || wrapper == Wrapper.ZIP)) {
                Unwrapped.glanceAt(source);
            }
            unwrap(content, source.member());
        } else if (Wrapper.startsSnapshot(content)) {
            current = content;
        } else if (onDisk
                && AppendOnlyFolder.isManifest(source.path().orElseThrow().toString(), content)) {
            openFolder(source.path().orElseThrow());
        } else if (Manifest.startsAt(content)) {
            throw new RdbException(Kind.UNSUPPORTED, -1, "a snapshot", "an append-only manifest without its folder")
                    .advise("Give rdbkit the folder's path.");
        } else {
            current = content;
            startsWithCommands = Wrapper.startsCommands(content);
        }
    }

    /** One file is open at a time, as a folder may have more than a process can open. */
    private void openFolder(Path manifest) throws IOException {
        List<Path> files = AppendOnlyFolder.parts(manifest);
        wrappers.add(FOLDER);
        storedSize = 0;
        for (Path file : files) {
            String fileName = String.valueOf(file.getFileName());
            parts.add(fileName, manifest.resolveSibling(fileName).toString());
            storedSize += Files.size(file);
            laterFiles.add(() -> store(Source.of(file)));
        }
        Lookahead first = new Lookahead(laterFiles.remove().open());
        storedBefore.set(0);
        unwrap(first, Optional.empty());
    }

    /** Opens a stored file in place of the one before. */
    private StoredInput store(Source source) throws IOException {
        StoredInput previous = stored;
        if (previous != null) {
            stored = null;
            storedBefore.addAndGet(previous.position());
            previous.close();
        }
        StoredInput next = StoredInput.open(source);
        stored = next;
        return next;
    }

    private void unwrap(Lookahead input, Optional<String> member) throws IOException {
        Unwrapped first = Unwrapped.open(input, member);
        unwrapped = first;
        current = first;
        wrappers.addAll(first.wrappers());
        addArchivedFolder(first);
        // In a folder, a server takes whatever is no snapshot for commands. A name can still tell a ruined snapshot.
        startsWithCommands = Wrapper.startsCommands(first.content())
                || (parts.isFolder()
                        && !Wrapper.holdsSnapshot(first.content())
                        && !parts.name(0).endsWith(".rdb"));
    }

    private void addArchivedFolder(Unwrapped first) {
        List<String> members = first.folderMembers();
        if (members.isEmpty() || parts.isFolder()) {
            return;
        }
        wrappers.add(FOLDER);
        for (String member : members) {
            parts.add(member.substring(ArchivedLog.folderOf(member).length()), name + ", member " + Bytes.of(member));
            laterFiles.add(() -> first.openMember(member));
        }
        laterFiles.remove();
    }

    /** The wrappers that were taken off, outermost first, such as {@code gzip} and {@code tar}. */
    public List<String> wrappers() {
        return List.copyOf(wrappers);
    }

    /**
     * Expands the rest of a compressed file on a thread of its own. It does nothing for a pipe, in which that thread
     * could hang, nor for an archive or a folder, whose readers share what they find with the caller's thread.
     */
    public void readAhead() {
        boolean isOnlyCompressed = !wrappers.isEmpty()
                && Collections.disjoint(wrappers, List.of(FOLDER, Wrapper.TAR.label, Wrapper.ZIP.label));
        if (isOnlyCompressed && storedSize >= 0 && current != null && readAhead == null) {
            readAhead = new ReadAhead(current);
            current = readAhead;
        }
    }

    /** Whether this is a log that has no snapshot before its commands. */
    public boolean startsWithCommands() {
        return startsWithCommands;
    }

    /** The files that this stream joins. */
    public LogParts parts() {
        return parts;
    }

    /** The source's size as stored, or -1 for a pipe. */
    public long storedSize() {
        return storedSize;
    }

    /** How much of {@link #storedSize()} has been read. Any thread may ask. */
    public long storedPosition() {
        long before = storedBefore.get();
        StoredInput file = stored;
        return before + (file == null ? 0 : file.position());
    }

    @Override
    public int read() throws IOException {
        return read(oneByte, 0, 1) < 0 ? -1 : oneByte[0] & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (failure != null) {
            throw failure;
        }
        try {
            for (; current != null; current = nextFile()) {
                int count = current.read(target, offset, length);
                if (count >= 0) {
                    position += count;
                    if (progress != null) {
                        progress.onProgress(storedPosition(), storedSize());
                    }
                    return count;
                }
            }
            return length == 0 ? 0 : -1;
        } catch (IOException e) {
            failure = e instanceof RdbException fault ? placed(fault) : e;
            throw failure;
        }
    }

    private @Nullable InputStream nextFile() throws IOException {
        if (unwrapped != null) {
            addArchivedFolder(unwrapped);
        }
        parts.endFileAt(position);
        return laterFiles.isEmpty() ? null : laterFiles.remove().open();
    }

    private RdbException placed(RdbException fault) {
        RdbException placed = new RdbException(
                fault.kind(), fault.kind() == Kind.UNSUPPORTED ? -1 : position, fault.expected(), fault.found());
        placed.initCause(fault.getCause());
        return placed.advise(fault.advice()).inSource(name);
    }

    @Override
    public void close() throws IOException {
        failure = new ClosedChannelException();
        if (readAhead != null) {
            readAhead.close();
        }
        StoredInput file = stored;
        try (file) {
            if (unwrapped != null) {
                unwrapped.close();
            }
        }
    }
}
