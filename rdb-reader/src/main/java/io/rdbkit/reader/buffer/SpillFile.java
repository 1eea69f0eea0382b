package io.rdbkit.reader.buffer;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * A temporary file that only its owner can read, made at the first write. Where the system allows, it has no name
 * from then on, so that not even a killed process leaves users' data behind.
 */
public final class SpillFile extends BulkOutputStream {
    /** The JDK copies through a native buffer as large as each transfer, and keeps it. */
    private static final int MAX_TRANSFER = 256 * 1024;

    private @Nullable FileChannel channel;
    private long size;

    public SpillFile() {}

    public long size() {
        return size;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            if (channel == null) {
                channel = FileChannel.open(
                        Files.createTempFile("rdbkit-", ".tmp"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            for (int done = 0; done < length; ) {
                int count = channel.write(
                        ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, MAX_TRANSFER)), size);
                done += count;
                size += count;
            }
        } catch (IOException e) {
            throw new IOException(
                    "cannot write a temporary file in " + System.getProperty("java.io.tmpdir") + " (" + e.getMessage()
                            + "). Make room there, or name another folder with -Djava.io.tmpdir=FOLDER in JAVA_OPTS",
                    e);
        }
    }

    /** Reads from the start. Several streams may be open at once, and none need be closed. */
    public InputStream open() {
        return open(0, size);
    }

    /** Reads the bytes from offset {@code start} up to {@code end}. */
    public InputStream open(long start, long end) {
        return new BulkInputStream() {
            private long position = start;

            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                if (position >= end) {
                    return length == 0 ? 0 : -1;
                }
                int wanted = (int) Math.min(Math.min(length, MAX_TRANSFER), end - position);
                int count = requireNonNull(channel).read(ByteBuffer.wrap(target, offset, wanted), position);
                position += Math.max(count, 0);
                return count;
            }
        };
    }

    /** Deletes the file. A later write starts a new one. */
    @Override
    public void close() throws IOException {
        FileChannel open = channel;
        channel = null;
        size = 0;
        if (open != null) {
            open.close();
        }
    }
}
