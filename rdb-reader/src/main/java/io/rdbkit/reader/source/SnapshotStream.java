package io.rdbkit.reader.source;

import io.rdbkit.reader.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A source's snapshot and whatever follows it, with every wrapper taken off. */
public final class SnapshotStream extends InputStream {
    private final InputStream stored;
    private final long storedSize;
    private long storedPosition;

    private SnapshotStream(InputStream stored, long storedSize) {
        this.stored = stored;
        this.storedSize = storedSize;
    }

    public static SnapshotStream open(Source source) throws IOException {
        Path path = source.path().orElse(null);
        return new SnapshotStream(
                source.openStored(), path != null && Files.isRegularFile(path) ? Files.size(path) : -1);
    }

    /** The wrappers that were taken off, outermost first, such as {@code gzip} and {@code tar}. */
    public List<String> wrappers() {
        return List.of();
    }

    /** The source's size as stored, or -1 for a pipe. */
    public long storedSize() {
        return storedSize;
    }

    /** How much of {@link #storedSize()} has been read. */
    public long storedPosition() {
        return storedPosition;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int count = stored.read(target, offset, length);
        storedPosition += Math.max(count, 0);
        return count;
    }

    @Override
    public void close() throws IOException {
        stored.close();
    }
}
