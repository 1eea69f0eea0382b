package io.rdbkit.benchmarks.race;

import io.rdbkit.encodings.Crc64;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A version 9 snapshot that is too large for a server to make quickly, written from raw records. */
final class SnapshotFile implements Closeable {
    /** The end opcode and the checksum. */
    static final int END_SIZE = 9;

    private final OutputStream out;
    private long checksum;

    SnapshotFile(Path path) throws IOException {
        out = new BufferedOutputStream(Files.newOutputStream(path), 1 << 20);
        write(RdbBuilder.redis(9).bytes());
    }

    void write(byte[] bytes) throws IOException {
        checksum = Crc64.update(checksum, bytes, 0, bytes.length);
        out.write(bytes);
    }

    @Override
    public void close() throws IOException {
        try (out) {
            write(new byte[] {(byte) 0xFF});
            out.write(new RdbBuilder().le(checksum, 8).bytes());
        }
    }
}
