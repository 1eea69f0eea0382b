package io.rdbkit.reader.source;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/**
 * Dumps by Redis 6.2 and 7.0 as gzip, zstd, pzstd, lz4, xz, bzip2, GNU tar, Info-ZIP and 7-Zip wrapped them, and ways to
 * deliver and read them.
 */
final class Samples {
    static final byte[] DUMP = sample("dump.rdb");

    private Samples() {}

    /** The bytes that a stream gave, and the fault that ended it, or null. */
    static final class Outcome {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        RdbException fault;
    }

    static byte[] sample(String name) {
        try (InputStream in = Samples.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Stream.of(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }

    static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(content);
        }
        return bytes.toByteArray();
    }

    /** A tar of these members, in the order of their names. */
    static byte[] tar(Map<String, byte[]> members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
            tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_GNU);
            for (Map.Entry<String, byte[]> member : new TreeMap<>(members).entrySet()) {
                TarArchiveEntry entry = new TarArchiveEntry(member.getKey());
                entry.setSize(member.getValue().length);
                tar.putArchiveEntry(entry);
                tar.write(member.getValue());
                tar.closeArchiveEntry();
            }
        }
        return bytes.toByteArray();
    }

    static Source pipe(byte[] bytes) {
        return pipe(bytes, Integer.MAX_VALUE);
    }

    /** Like a named pipe: short reads, and no answer to {@code available()} or {@code skip}. */
    static Source pipe(byte[] bytes, int maxRead) {
        return Source.of(
                new ByteArrayInputStream(bytes) {
                    @Override
                    public synchronized int read(byte[] target, int offset, int length) {
                        return super.read(target, offset, Math.min(length, maxRead));
                    }

                    @Override
                    public synchronized int available() {
                        throw new AssertionError("Illegal seek");
                    }

                    @Override
                    public synchronized long skip(long count) {
                        throw new AssertionError("Illegal seek");
                    }
                },
                "pipe");
    }

    static byte[] read(Source source) throws IOException {
        try (SnapshotStream stream = SnapshotStream.open(source)) {
            return stream.readAllBytes();
        }
    }

    static Outcome attempt(Source source) throws IOException {
        Outcome outcome = new Outcome();
        try (SnapshotStream stream = SnapshotStream.open(source)) {
            stream.transferTo(outcome.bytes);
        } catch (RdbException e) {
            outcome.fault = e;
        }
        return outcome;
    }
}
