package io.rdbkit.reader.source;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ProgressListener;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbException.Kind;
import io.rdbkit.reader.Source;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A source's snapshot and whatever follows it, with every wrapper taken off. Bytes that match no wrapper pass through.
 *
 * <p>A fault in a wrapper is an {@link RdbException}, thrown after the bytes before it and again by every later read.
 * Trailers and a second snapshot in an archive are found last, so only a stream read to its end has been checked.
 */
public final class SnapshotStream extends InputStream {
    private final String name;
    private final @Nullable ProgressListener progress;
    private final List<StoredInput> stored = new ArrayList<>();
    private final List<String> wrappers = new ArrayList<>();
    private final Deque<InputStream> unread = new ArrayDeque<>();
    private final byte[] oneByte = new byte[1];
    private @Nullable Unwrapped unwrapped;
    private long position;
    private @Nullable IOException failure;

    private SnapshotStream(Source source) {
        name = source.name();
        progress = source.progress().orElse(null);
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
                            new Lookahead(stored), new MemberChoice(Optional.empty()), new WrapperLimits(), false)) {
                Lookahead content = search.next();
                return content != null
                        && (Wrapper.holdsSnapshot(content) || AppendOnlyFolder.isManifest(path, content));
            }
        } catch (IOException e) {
            return true;
        }
    }

    private void openFile(Source source) throws IOException {
        Lookahead content = new Lookahead(store(source));
        Wrapper wrapper = Wrapper.at(content);
        boolean onDisk = storedSize() >= 0;
        if (wrapper != null) {
            if (onDisk && (wrapper == Wrapper.TAR || wrapper == Wrapper.ZIP)) {
                Unwrapped.glanceAt(source);
            }
            unwrap(content, source.member());
        } else if (Wrapper.startsSnapshot(content)) {
            unread.add(content);
        } else if (onDisk && AppendOnlyFolder.isManifest(source.path().orElseThrow(), content)) {
            stored.remove(0).close();
            openFolder(source.path().orElseThrow());
        } else if (Manifest.startsAt(content)) {
            throw new RdbException(Kind.UNSUPPORTED, -1, "a snapshot", "an append-only manifest without its folder")
                    .advise("Give rdbkit the folder's path.");
        } else {
            unread.add(content);
        }
    }

    /** Opens every part at once, so that a server's rewrite cannot take one away in the meantime. */
    private void openFolder(Path manifest) throws IOException {
        List<Path> parts = AppendOnlyFolder.parts(manifest);
        wrappers.add("append-only folder");
        if (!unwrap(new Lookahead(store(Source.of(parts.get(0)))), Optional.empty())
                .holdsSnapshot()) {
            throw AppendOnlyFolder.noSnapshotAtBase(
                    "none in \"" + Bytes.of(String.valueOf(parts.get(0).getFileName())) + "\"");
        }
        for (Path commands : parts.subList(1, parts.size())) {
            unread.add(store(Source.of(commands)));
        }
    }

    private StoredInput store(Source source) throws IOException {
        StoredInput input = StoredInput.open(source);
        stored.add(input);
        return input;
    }

    private Unwrapped unwrap(Lookahead content, Optional<String> member) throws IOException {
        unwrapped = Unwrapped.open(content, member);
        wrappers.addAll(unwrapped.wrappers());
        unread.add(unwrapped);
        return unwrapped;
    }

    /** The wrappers that were taken off, outermost first, such as {@code gzip} and {@code tar}. */
    public List<String> wrappers() {
        return List.copyOf(wrappers);
    }

    /** The source's size as stored, or -1 for a pipe. */
    public long storedSize() {
        long size = 0;
        for (StoredInput input : stored) {
            size += input.size();
        }
        return size;
    }

    /** How much of {@link #storedSize()} has been read. Any thread may ask. */
    public long storedPosition() {
        long read = 0;
        for (StoredInput input : stored) {
            read += input.position();
        }
        return read;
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
            for (; !unread.isEmpty(); unread.remove()) {
                int count = unread.element().read(target, offset, length);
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

    private RdbException placed(RdbException fault) {
        RdbException placed = new RdbException(
                fault.kind(), fault.kind() == Kind.UNSUPPORTED ? -1 : position, fault.expected(), fault.found());
        placed.initCause(fault.getCause());
        return placed.advise(fault.advice()).inSource(name);
    }

    @Override
    public void close() throws IOException {
        failure = new ClosedChannelException();
        List<Closeable> resources = new ArrayList<>(stored);
        if (unwrapped != null) {
            resources.add(unwrapped);
        }
        IOException first = null;
        for (Closeable resource : resources) {
            try {
                resource.close();
            } catch (IOException e) {
                first = first == null ? e : first;
            }
        }
        if (first != null) {
            throw first;
        }
    }
}
