package io.rdbkit.reader.resync;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.BulkInputStream;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.source.SnapshotStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A source's bytes, with any compression taken off, readable at any offset. A plain file is read where it lies;
 * anything else is first copied to a temporary file, as far as it can be expanded.
 */
public final class Image implements Closeable {
    /** The JDK copies through a native buffer as large as each transfer, and keeps it. */
    private static final int MAX_TRANSFER = 256 * 1024;

    private final String name;
    private final SpillFile copy = new SpillFile();
    private @Nullable FileChannel file;
    private long size;
    private @Nullable RdbException expansionFailure;

    private Image(String name) {
        this.name = name;
    }

    public static Image open(Source source) throws IOException {
        Image image = new Image(source.name());
        try (SnapshotStream stream = SnapshotStream.open(source)) {
            Path path = source.path().orElse(null);
            if (path != null && Files.isRegularFile(path) && stream.wrappers().isEmpty()) {
                image.file = FileChannel.open(path);
                image.size = image.file.size();
            } else {
                image.copyFrom(stream);
            }
            return image;
        } catch (IOException | RuntimeException e) {
            image.close();
            throw e;
        }
    }

    private void copyFrom(InputStream stream) throws IOException {
        try {
            stream.transferTo(copy);
        } catch (RdbException e) {
            if (copy.size() == 0) {
                throw e.inSource(name);
            }
            expansionFailure = e;
        }
        size = copy.size();
    }

    public String name() {
        return name;
    }

    public long size() {
        return size;
    }

    /** Why the source could not be expanded beyond {@link #size()}, if it could not. */
    public Optional<RdbException> expansionFailure() {
        return Optional.ofNullable(expansionFailure);
    }

    /** Up to {@code count} bytes from {@code offset} on: fewer only at the end. */
    public byte[] bytes(long offset, int count) throws IOException {
        return open(offset, offset + count).readNBytes(count);
    }

    /** The bytes from {@code start} up to {@code end}. Several ranges may be open at once, and none need be closed. */
    public InputStream open(long start, long end) {
        return new Range(start, Math.min(end, size));
    }

    @Override
    public void close() throws IOException {
        try (copy) {
            if (file != null) {
                file.close();
            }
        }
    }

    private final class Range extends BulkInputStream {
        private long position;
        private final long end;

        Range(long start, long end) {
            position = Math.min(start, end);
            this.end = end;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            if (position == end) {
                return length == 0 ? 0 : -1;
            }
            int wanted = (int) Math.min(Math.min(length, MAX_TRANSFER), end - position);
            int count = file != null
                    ? file.read(ByteBuffer.wrap(target, offset, wanted), position)
                    : copy.open(position, end).read(target, offset, wanted);
            if (count < 0) {
                throw new IOException(name + " became shorter while it was read");
            }
            position += count;
            return count;
        }

        @Override
        public long skip(long count) {
            long skipped = Math.max(0, Math.min(count, end - position));
            position += skipped;
            return skipped;
        }
    }
}
