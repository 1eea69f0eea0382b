package io.rdbkit.reader.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.deflate64.Deflate64CompressorInputStream;
import org.jspecify.annotations.Nullable;

/**
 * One member of a zip archive, from just after its magic.
 *
 * <pre>
 * version: 2, flags: 2, method: 2, time: 4, CRC: 4, stored size: 4, size: 4, name length: 2, extra length: 2
 * name, extra fields, data, [descriptor: [magic], CRC: 4, stored size and size: 4 or 8 each]    all little-endian
 * </pre>
 */
final class ZipMember extends BulkStream {
    private static final int ENCRYPTED = 1;
    private static final int HAS_DESCRIPTOR = 8;
    private static final int STORED = 0;
    private static final int DEFLATE = 8;
    private static final int DEFLATE64 = 9;
    private static final int BZIP2 = 12;
    private static final int ZIP64_FIELD = 1;
    private static final long ZIP64_MARK = 0xFFFFFFFFL;
    private static final String DESCRIPTOR_MAGIC = "PK\007\010";

    private final Lookahead in;
    private final Framing framing;
    private final int flags;
    private final int method;
    private final String name;
    private final long dataStart;
    private final CRC32 crc = new CRC32();
    private long declaredCrc;
    private long storedSize;
    private boolean zip64;
    private long size;
    private boolean ended;
    private @Nullable InputStream decoder;

    ZipMember(Lookahead in, Framing framing) throws IOException {
        this.in = in;
        this.framing = framing;
        framing.skip(2);
        flags = (int) framing.readLe(2);
        method = (int) framing.readLe(2);
        framing.skip(4);
        declaredCrc = framing.readLe(4);
        storedSize = framing.readLe(4);
        framing.skip(4);
        int nameBytes = (int) framing.readLe(2);
        int extraBytes = (int) framing.readLe(2);
        name = new String(framing.readBytes(nameBytes), UTF_8);
        ByteBuffer extra = ByteBuffer.wrap(framing.readBytes(extraBytes)).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = 0; at + 20 <= extraBytes && !zip64; at += 4 + extra.getChar(at + 2)) {
            zip64 = extra.getChar(at) == ZIP64_FIELD;
            if (zip64 && storedSize == ZIP64_MARK) {
                storedSize = extra.getLong(at + 12);
            }
        }
        dataStart = in.position();
    }

    String name() {
        return name;
    }

    boolean hasDeclaredSize() {
        return (flags & HAS_DESCRIPTOR) == 0;
    }

    void skipRest() throws IOException {
        if (hasDeclaredSize()) {
            framing.skip(storedSize - storedSoFar());
        } else {
            transferTo(OutputStream.nullOutputStream());
        }
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        if (ended) {
            return -1;
        }
        if ((flags & ENCRYPTED) != 0) {
            throw framing.unsupported("an encrypted member");
        }
        int count = method == STORED ? readStored(target, offset, length) : decode(target, offset, length);
        if (count < 0) {
            checkEnd();
            ended = true;
        } else {
            crc.update(target, offset, count);
            size += count;
        }
        return count;
    }

    private int readStored(byte[] target, int offset, int length) throws IOException {
        long left = hasDeclaredSize() ? storedSize - size : bytesBeforeDescriptor(length);
        if (left <= 0) {
            return -1;
        }
        framing.requireMore();
        return in.read(target, offset, (int) Math.min(length, left));
    }

    /** Only its descriptor ends a stored member of undeclared size: the magic, a CRC, and the size up to that point. */
    private int bytesBeforeDescriptor(int wanted) {
        int places = Math.min(wanted, in.peek(12) - 11);
        ByteBuffer bytes = in.buffered();
        for (int at = 0; at < places; at++) {
            if (bytes.getInt(at + 8) == (int) (size + at) && in.has(at, DESCRIPTOR_MAGIC)) {
                return at;
            }
        }
        if (places > 0) {
            return places;
        }
        // The input ends within a descriptor's length, and the start of one is not data.
        return in.agreesWith(DESCRIPTOR_MAGIC) ? 0 : 1;
    }

    private int decode(byte[] target, int offset, int length) throws IOException {
        try {
            if (decoder == null) {
                decoder = switch (method) {
                    case DEFLATE -> new Inflation(in, framing);
                    case DEFLATE64 -> new Deflate64CompressorInputStream(in);
                    case BZIP2 -> new BZip2CompressorInputStream(in);
                    default -> throw framing.unsupported("compression method " + method);
                };
            }
            // The libraries lose what they have expanded in a read that fails.
            return decoder.read(target, offset, method == DEFLATE ? length : Math.min(length, 1024));
        } catch (IOException | RuntimeException e) {
            throw framing.explain(e);
        }
    }

    private void checkEnd() throws IOException {
        long stored = storedSoFar();
        if (!hasDeclaredSize()) {
            int sizeBytes = zip64 || Math.max(size, stored) >= ZIP64_MARK ? 8 : 4;
            framing.skip(in.has(0, DESCRIPTOR_MAGIC) ? 4 : 0);
            declaredCrc = framing.readLe(4);
            storedSize = framing.readLe(sizeBytes);
            framing.skip(sizeBytes);
        }
        if (declaredCrc != crc.getValue() || storedSize != stored) {
            throw framing.damaged("a wrong checksum or size");
        }
    }

    private long storedSoFar() {
        return in.position() - dataStart;
    }

    @Override
    public void close() throws IOException {
        if (decoder != null) {
            decoder.close();
        }
    }
}
