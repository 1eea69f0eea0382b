package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.report.Sha256;
import io.rdbkit.inspector.SnapshotInfo;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.buffer.BulkInputStream;
import io.rdbkit.reader.source.SourceFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * The SHA-256 of a source as it is stored. A pipe is hashed as it passes. A file is read a second time alongside the
 * scan, which keeps the hashing out of the scan's one serial step and lets the scan skip parts of an archive.
 */
final class Fingerprints implements Closeable {
    private record Result(
            @Override String name,
            @Override long byteCount,
            @Override String sha256) implements SnapshotInfo.StoredFile {}

    private final List<HashingStream> streams = new ArrayList<>();
    private final Map<Path, Optional<Object>> identities = new HashMap<>();
    private final FutureTask<List<SnapshotInfo.StoredFile>> hashing = new FutureTask<>(this::hashRest);

    Fingerprints() {}

    /** Returns the source to read the snapshot from. */
    Source watch(Source source) throws IOException {
        Path path = source.path().orElse(null);
        if (path == null || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path))) {
            streams.add(new HashingStream(source.name(), source.openStored()));
            Source passing = Source.of(streams.get(0), source.name());
            passing = source.member().map(passing::withMember).orElse(passing);
            return source.progress().map(passing::withProgress).orElse(passing);
        }
        for (Path file : SourceFiles.of(path).files()) {
            if (Files.isRegularFile(file)) {
                identities.put(file, identity(file));
                // A folder may have more files than a process can open. Only its manifest and base are ever replaced.
                InputStream in = streams.size() < 2 ? Files.newInputStream(file) : new LaterFile(file);
                streams.add(new HashingStream(file.toString(), in));
            }
        }
        return source;
    }

    /** Call it once the snapshot is open: a server may just have put a new file under the same name. */
    void start(boolean inBackground) throws IOException {
        for (Map.Entry<Path, Optional<Object>> file : identities.entrySet()) {
            if (!identity(file.getKey()).equals(file.getValue())) {
                throw new FileSystemException(
                        file.getKey().toString(), null, "Was replaced as it was opened; try again");
            }
        }
        if (inBackground && !identities.isEmpty()) {
            Thread thread = new Thread(hashing, "rdbkit-sha256");
            thread.setDaemon(true);
            thread.start();
        }
    }

    private static Optional<Object> identity(Path file) throws IOException {
        return Optional.ofNullable(
                Files.readAttributes(file, BasicFileAttributes.class).fileKey());
    }

    /** Call it once the snapshot has been read to its end. */
    List<SnapshotInfo.StoredFile> finish() throws IOException {
        hashing.run(); // Does nothing if the other thread has begun.
        try {
            return hashing.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
        }
    }

    private List<SnapshotInfo.StoredFile> hashRest() throws IOException {
        List<SnapshotInfo.StoredFile> files = new ArrayList<>();
        byte[] piece = new byte[128 * 1024];
        for (HashingStream stream : streams) {
            for (int count = 0; count >= 0; ) {
                count = stream.read(piece, 0, piece.length);
            }
            stream.in.close();
            files.add(new Result(stream.name, stream.byteCount, HexFormat.of().formatHex(stream.digest.digest())));
        }
        return List.copyOf(files);
    }

    /** Also ends the other thread, whose next read fails. */
    @Override
    public void close() throws IOException {
        for (HashingStream stream : streams) {
            stream.in.close();
        }
    }

    /** A file that is opened by its first read. */
    private static final class LaterFile extends BulkInputStream {
        private final Path path;
        private @Nullable InputStream in;
        private boolean isClosed;

        LaterFile(Path path) {
            this.path = path;
        }

        @Override
        public synchronized int read(byte[] target, int offset, int length) throws IOException {
            if (isClosed) {
                throw new ClosedChannelException();
            }
            if (in == null) {
                in = Files.newInputStream(path);
            }
            return in.read(target, offset, length);
        }

        @Override
        public synchronized void close() throws IOException {
            isClosed = true;
            if (in != null) {
                in.close();
            }
        }
    }

    private static final class HashingStream extends BulkInputStream {
        private final String name;
        private final InputStream in;
        private final MessageDigest digest = Sha256.newDigest();
        private long byteCount;

        HashingStream(String name, InputStream in) {
            this.name = name;
            this.in = in;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            int count = in.read(target, offset, length);
            if (count > 0) {
                digest.update(target, offset, count);
                byteCount += count;
            }
            return count;
        }
    }
}
