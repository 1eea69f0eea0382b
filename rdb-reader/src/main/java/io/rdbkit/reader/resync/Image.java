package io.rdbkit.reader.resync;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.BulkInputStream;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.source.LogParts;
import io.rdbkit.reader.source.SnapshotStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A source's bytes, with any compression taken off, readable at any offset. A plain file or a disk is read where it
 * lies; anything else is first copied to a temporary file, as far as it can be expanded.
 */
public final class Image implements Closeable {
    /** The JDK copies through a native buffer as large as each transfer, and keeps it. */
    private static final int MAX_TRANSFER = 256 * 1024;

    // The bits of a Unix file mode that give the file's type, and their value for a block device.
    private static final int FILE_TYPE_BITS = 0xF000;
    private static final int BLOCK_DEVICE = 0x6000;

    /** Reads at least one byte at a position, or returns -1. */
    private interface Storage {
        int read(long position, byte[] target, int offset, int length) throws IOException;
    }

    /** What opening the source showed. */
    private record Packaging(List<String> wrappers, LogParts parts, boolean startsWithCommands) {
        Packaging(String name) {
            this(List.of(), new LogParts(name), false);
        }
    }

    private final String name;
    private final Storage storage;
    private final Closeable resource;
    private final long size;
    private final Packaging packaging;
    private final @Nullable RdbException expansionFailure;

    private Image(
            String name,
            Storage storage,
            Closeable resource,
            long size,
            Packaging packaging,
            @Nullable RdbException expansionFailure) {
        this.name = name;
        this.storage = storage;
        this.resource = resource;
        this.size = size;
        this.packaging = packaging;
        this.expansionFailure = expansionFailure;
    }

    public static Image open(Source source) throws IOException {
        try (SnapshotStream stream = SnapshotStream.open(source)) {
            Packaging packaging = new Packaging(stream.wrappers(), stream.parts(), stream.startsWithCommands());
            return stream.wrappers().isEmpty() && isSeekable(source)
                    ? openInPlace(source, packaging)
                    : copyOf(stream, source.name(), packaging);
        }
    }

    /** Whether the source is a plain file or a disk. */
    public static boolean isSeekable(Source source) throws IOException {
        Path path = source.path().orElse(null);
        return path != null
                && (Files.isRegularFile(path)
                        || (path.getFileSystem().supportedFileAttributeViews().contains("unix")
                                && ((int) Files.getAttribute(path, "unix:mode") & FILE_TYPE_BITS) == BLOCK_DEVICE));
    }

    /** The bytes of a {@linkplain #isSeekable seekable} source as they are stored, with any compression left on. */
    public static Image openInPlace(Source source) throws IOException {
        return openInPlace(source, new Packaging(source.name()));
    }

    private static Image openInPlace(Source source, Packaging packaging) throws IOException {
        FileChannel file = FileChannel.open(source.path().orElseThrow());
        try {
            Storage storage =
                    (position, target, offset, length) -> file.read(ByteBuffer.wrap(target, offset, length), position);
            return new Image(source.name(), storage, file, file.size(), packaging, null);
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    /** Copies a stream to a temporary file. */
    public static Image copyOf(InputStream stream, String name) throws IOException {
        return copyOf(stream, name, new Packaging(name));
    }

    private static Image copyOf(InputStream stream, String name, Packaging packaging) throws IOException {
        SpillFile copy = new SpillFile();
        RdbException failure = null;
        try {
            stream.transferTo(copy);
        } catch (IOException | RuntimeException e) {
            if (!(e instanceof RdbException fault) || copy.size() == 0) {
                copy.close();
                throw e;
            }
            failure = fault;
        }
        Storage storage = (position, target, offset, length) ->
                copy.open(position, position + length).read(target, offset, length);
        return new Image(name, storage, copy, copy.size(), packaging, failure);
    }

    /** A view of the bytes before {@code end}. It is valid while this image is open, and need not be closed. */
    public Image upTo(long end) {
        return end >= size ? view(storage) : new Image(name, storage, () -> {}, end, packaging, null);
    }

    /** A view, like that of {@link #upTo}, in which other bytes stand at an offset. */
    public Image withBytes(long at, byte[] bytes) {
        return view((position, target, offset, length) -> {
            int count = storage.read(position, target, offset, length);
            for (long i = Math.max(position, at); i < Math.min(position + count, at + bytes.length); i++) {
                target[offset + (int) (i - position)] = bytes[(int) (i - at)];
            }
            return count;
        });
    }

    private Image view(Storage bytes) {
        return new Image(name, bytes, () -> {}, size, packaging, expansionFailure);
    }

    public String name() {
        return name;
    }

    public long size() {
        return size;
    }

    /** The compressions and archives that were taken off, outermost first. */
    public List<String> wrappers() {
        return packaging.wrappers;
    }

    /** The files of an append-only log that the bytes come from. */
    public LogParts parts() {
        return packaging.parts;
    }

    /** Whether this is a log with no snapshot before its commands. */
    public boolean startsWithCommands() {
        return packaging.startsWithCommands;
    }

    /** Why the source could not be expanded beyond {@link #size()}, if it could not. */
    public Optional<RdbException> expansionFailure() {
        return Optional.ofNullable(expansionFailure);
    }

    /** Up to {@code count} bytes from {@code offset} on: fewer only at the end. */
    public byte[] bytes(long offset, int count) throws IOException {
        return open(offset, offset + count).readNBytes(count);
    }

    /** The unsigned byte at an offset, or -1 outside the image. A {@link Window} is faster for many. */
    public int byteAt(long offset) throws IOException {
        return offset < 0 ? -1 : open(offset, offset + 1).read();
    }

    /** The bytes from {@code start} up to {@code end}. Several ranges may be open at once, and none need be closed. */
    public InputStream open(long start, long end) {
        return new Range(start, Math.min(end, size));
    }

    /** The same range as a source of its own, whose offsets count from {@code start}. */
    public Source source(long start, long end) {
        return Source.of(() -> open(start, end), name);
    }

    @Override
    public void close() throws IOException {
        resource.close();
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
            if (length == 0 || position == end) {
                return length == 0 ? 0 : -1;
            }
            int wanted = (int) Math.min(Math.min(length, MAX_TRANSFER), end - position);
            int count = storage.read(position, target, offset, wanted);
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
