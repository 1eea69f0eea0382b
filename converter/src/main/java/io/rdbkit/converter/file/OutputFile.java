package io.rdbkit.converter.file;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.Destination;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.buffer.SpillFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An output that is whole or absent: write to {@link #stream()}, {@link #commit()}, and close in any case. One thread
 * uses it at a time. Every failure is a {@link FileSystemException} that names the destination.
 */
public final class OutputFile implements Closeable {
    private static final int PIECE_BYTES = 64 * 1024;

    private final Destination destination;
    private final Sink sink;
    private final OutputStream stream = new Inlet();
    private @Nullable Compressor compressor;
    private @Nullable SpillFile uncompressed;
    private @Nullable FileSystemException failure;
    private int compressingThreads;
    private boolean finished;
    private boolean committed;
    private boolean closed;

    OutputFile(Destination destination, Sink sink) {
        this.destination = destination;
        this.sink = sink;
    }

    /**
     * Starts an output that is made from {@code inputs}.
     *
     * @throws UsageException if it would overwrite an input
     * @throws FileAlreadyExistsException if the file exists and the destination does not overwrite
     */
    public static OutputFile create(Destination destination, List<Source> inputs) throws IOException {
        try {
            Path path = destination.path().orElse(null);
            return new OutputFile(
                    destination,
                    path == null
                            ? DirectSink.borrowing(destination.stream().orElseThrow())
                            : OutputPath.open(path, destination.overwrites(), inputs));
        } catch (IOException e) {
            throw WriteFailure.naming(destination.name(), e);
        }
    }

    /** Takes the output's bytes, with no buffer unless they are compressed. Closing it only flushes it. */
    public OutputStream stream() {
        return stream;
    }

    /** Compresses gzip and zstd on up to this many threads, which suits an output that is the only one. Call it first. */
    public OutputFile compressingOn(int threads) {
        compressingThreads = threads;
        return this;
    }

    /** Keeps the bytes in a temporary file until the finish, so that no compressor takes memory before then. */
    void deferCompression() {
        uncompressed = new SpillFile();
    }

    /** Whether the bytes go to a temporary file, so that closing before the commit takes them back. */
    public boolean isStaged() {
        return sink.temporaryFile().isPresent();
    }

    /**
     * Ends the compression and forces the bytes to the disk.
     *
     * @return the temporary file, which can be read until the commit, or nothing for a stream, a pipe or a device
     */
    public Optional<Path> finish() throws IOException {
        checkUsable();
        if (!finished) {
            try {
                if (destination.compression() != Compression.NONE) {
                    finishCompression();
                }
                sink.finish();
            } catch (IOException e) {
                throw fail(e);
            }
            finished = true;
        }
        return sink.temporaryFile();
    }

    /**
     * Finishes if need be, and gives the file its name.
     *
     * @throws FileAlreadyExistsException if a file has appeared there and the destination does not overwrite
     */
    public void commit() throws IOException {
        if (committed) {
            return;
        }
        finish();
        try {
            sink.commit();
        } catch (IOException e) {
            throw fail(e);
        }
        committed = true;
    }

    /** Removes the temporary file unless it was committed. */
    @Override
    public void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        SpillFile waiting = uncompressed;
        try (sink;
                waiting) {
            if (compressor != null) {
                compressor.abandon();
            }
        } catch (IOException e) {
            throw fail(e);
        }
    }

    private void finishCompression() throws IOException {
        if (uncompressed != null) {
            InputStream in = uncompressed.open();
            byte[] piece = new byte[PIECE_BYTES];
            for (int count; (count = in.read(piece)) >= 0; ) {
                compressor().write(piece, 0, count);
            }
            uncompressed.close();
        }
        compressor().finish();
        compressor = null;
    }

    private Compressor compressor() throws IOException {
        if (compressor == null) {
            compressor = new Compressor(destination.compression(), sink, compressingThreads);
        }
        return compressor;
    }

    /** A file with a hole must never be committed, even by a caller who swallowed the first failure. */
    private void checkUsable() throws IOException {
        if (failure != null) {
            // A new exception, as try-with-resources cannot add one to itself.
            throw WriteFailure.naming(destination.name(), failure);
        }
        if (closed) {
            throw new FileSystemException(destination.name(), null, "The output has been closed");
        }
    }

    private FileSystemException fail(IOException cause) {
        failure = WriteFailure.naming(destination.name(), cause);
        return failure;
    }

    private final class Inlet extends OutputStream {
        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(offset, length, bytes.length);
            checkUsable();
            if (finished) {
                throw new IllegalStateException(destination + " has been finished");
            }
            try {
                if (destination.compression() == Compression.NONE) {
                    sink.write(bytes, offset, length);
                } else if (uncompressed != null) {
                    uncompressed.write(bytes, offset, length);
                } else {
                    compressor().write(bytes, offset, length);
                }
            } catch (IOException e) {
                throw fail(e);
            }
        }

        /** Leaves the compressor alone, so that the output does not depend on when it was flushed. */
        @Override
        public void flush() throws IOException {
            if (finished || closed) {
                return;
            }
            try {
                sink.flush();
            } catch (IOException e) {
                throw fail(e);
            }
        }

        @Override
        public void close() throws IOException {
            flush();
        }
    }
}
