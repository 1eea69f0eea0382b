package io.rdbkit.reader.source;

import io.rdbkit.reader.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/** A file or a stream as it is stored, counting its bytes and putting its name on failures. */
final class StoredInput extends BulkStream {
    private final InputStream stream;
    private final String name;
    private final long size;
    // Only the reading thread writes it, but a progress display may watch from another.
    private final AtomicLong position = new AtomicLong();

    private StoredInput(InputStream stream, String name, long size) {
        this.stream = stream;
        this.name = name;
        this.size = size;
    }

    static StoredInput open(Source source) throws IOException {
        Path path = source.path().orElse(null);
        long size = path != null && Files.isRegularFile(path) ? Files.size(path) : -1;
        return new StoredInput(source.openStored(), source.name(), size);
    }

    /** The size, or -1 for a pipe. */
    long size() {
        return size;
    }

    long position() {
        return position.get();
    }

    /** Skips up to {@code count} bytes if that takes no reading, and returns how many. */
    long seekAhead(long count) throws IOException {
        long skipped = size > position() ? stream.skip(Math.min(count, size - position())) : 0;
        position.addAndGet(skipped);
        return skipped;
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        try {
            int count = stream.read(target, offset, length);
            position.addAndGet(Math.max(count, 0));
            return count;
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (IOException e) {
            // The system says only "Input/output error". A subclass means something to the caller, and is kept.
            throw e.getClass() == IOException.class
                    ? (IOException) new FileSystemException(name, null, e.getMessage()).initCause(e)
                    : e;
        }
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}
