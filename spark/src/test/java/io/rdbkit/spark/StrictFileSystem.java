package io.rdbkit.spark;

import io.rdbkit.fixtures.RdbBuilder;
import java.io.FilterInputStream;
import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Local files as {@code strict:///path}, with what other file systems lack: it keeps no permissions, never renames over
 * a file or into a missing folder, and fails when told to.
 */
public final class StrictFileSystem extends RawLocalFileSystem {
    public static final AtomicInteger OPEN_STREAMS = new AtomicInteger();
    /** How many more reads, of files named {@code flaky*}, fail once the first bytes have been given. */
    public static final AtomicInteger READS_TO_FAIL = new AtomicInteger();

    @Override
    public URI getUri() {
        return URI.create("strict:///");
    }

    @Override
    public String getScheme() {
        return "strict";
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {}

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        FileStatus local = super.getFileStatus(path);
        return new FileStatus(local.getLen(), local.isDirectory(), 1, 1 << 20, 0, local.getPath());
    }

    /** A staged file never gets the name {@code unnameable.rdb}. */
    @Override
    public boolean rename(Path from, Path to) throws IOException {
        boolean isRefused =
                to.getName().equals("unnameable.rdb") && from.getName().endsWith(".tmp");
        return !isRefused && !exists(to) && exists(to.getParent()) && super.rename(from, to);
    }

    @Override
    public FSDataInputStream open(Path path, int bufferSize) throws IOException {
        FSDataInputStream local = super.open(path, bufferSize);
        OPEN_STREAMS.incrementAndGet();
        return new FSDataInputStream(local) {
            {
                in = new FilterInputStream(local) {
                    @Override
                    public int read(byte[] target, int offset, int length) throws IOException {
                        if (path.getName().startsWith("flaky")
                                && local.getPos() > 100_000
                                && READS_TO_FAIL.getAndDecrement() > 0) {
                            throw new IOException("connection reset");
                        }
                        return local.read(target, offset, Math.min(length, 20_000));
                    }

                    @Override
                    public void close() throws IOException {
                        OPEN_STREAMS.decrementAndGet();
                        local.close();
                    }
                };
            }
        };
    }

    /** A snapshot that is long enough for a read to fail in its middle. */
    public static byte[] longSnapshot() {
        RdbBuilder file = RdbBuilder.redis(9).selectDb(0);
        for (int i = 0; i < 1000; i++) {
            file.key(0, "key" + i).str("v".repeat(1000));
        }
        return file.end();
    }
}
