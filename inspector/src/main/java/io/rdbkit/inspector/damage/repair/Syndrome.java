package io.rdbkit.inspector.damage.repair;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.encodings.Crc64;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.resync.Image;
import java.io.IOException;
import java.io.InputStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a snapshot's stored checksum differs from the computed one, and which small change would explain that.
 *
 * @param start where the snapshot's magic is
 * @param checksumOffset where the stored checksum is, just after the end opcode
 */
public record Syndrome(long start, long checksumOffset, long stored, long computed) {
    private static final int CHUNK_SIZE = 256 * 1024;

    /** Entry {@code 256 * k + b} is the state that eight zero bytes turn into byte b at place k. */
    private static final long[] BACK = new long[Long.BYTES * 256];

    static {
        long polynomial = Crc64.update(0, new byte[] {(byte) 0x80}, 0, 1);
        for (int i = 0; i < BACK.length; i++) {
            long state = (long) (i & 0xFF) << (Byte.SIZE * (i >> 8));
            for (int bit = 0; bit < Long.SIZE; bit++) {
                // A step forward sets the top bit exactly when it shifts out a one and adds the polynomial.
                state = state < 0 ? (state ^ polynomial) << 1 | 1 : state << 1;
            }
            BACK[i] = state;
        }
    }

    /** A byte of the image, and the bits of it that have changed. */
    record ChangedByte(long offset, int bits) {}

    /** Reads the snapshot, unless its stored checksum is zero, which says that there is none. */
    public static Syndrome of(Image image, long start, long checksumOffset) throws IOException {
        long stored = Endian.getLongLe(image.bytes(checksumOffset, Long.BYTES), 0);
        long computed = 0;
        InputStream in = image.open(start, checksumOffset);
        byte[] chunk = new byte[(int) Math.min(CHUNK_SIZE, checksumOffset - start)];
        for (int count; stored != 0 && (count = in.read(chunk)) > 0; ) {
            computed = Crc64.update(computed, chunk, 0, count);
        }
        return new Syndrome(start, checksumOffset, stored, computed);
    }

    /** Whether the checksum matches or is turned off. */
    public boolean isZero() {
        return stored == computed;
    }

    /**
     * A changed byte enters the checksum as a state with one byte that is not zero, and every later byte moves that
     * state on as a zero would. So this moves the syndrome back, eight bytes at a time, until it is such a state. The
     * first that it tries is the stored checksum itself.
     */
    @Nullable
    ChangedByte findChangedByte() {
        long state = stored ^ computed;
        for (long word = checksumOffset; word + Long.BYTES > start; word -= Long.BYTES) {
            int lowestByteShift = Long.numberOfTrailingZeros(state) & -Byte.SIZE;
            if (state >>> lowestByteShift >>> Byte.SIZE == 0) {
                long offset = word + lowestByteShift / Byte.SIZE;
                return offset < start ? null : new ChangedByte(offset, (int) (state >>> lowestByteShift));
            }
            state = stepBack(state);
        }
        return null;
    }

    private static long stepBack(long state) {
        long earlier = 0;
        for (int place = 0; place < Long.BYTES; place++) {
            earlier ^= BACK[256 * place + ((int) (state >>> (Byte.SIZE * place)) & 0xFF)];
        }
        return earlier;
    }

    /** The magic and version that would make the checksum match in place of {@code magic}, if any would. */
    @Nullable
    String findOriginalMagic(byte[] magic) {
        long found = Crc64.update(0, magic, 0, FileHeader.SIZE);
        return IntStream.concat(
                        IntStream.rangeClosed(1, FileHeader.NEWEST_REDIS_VERSION),
                        IntStream.rangeClosed(FileHeader.OLDEST_VALKEY_VERSION, FileHeader.NEWEST_VALKEY_VERSION))
                .mapToObj(FileHeader::magic)
                .filter(other -> isExplainedBy(
                        found ^ Crc64.update(0, other.getBytes(US_ASCII), 0, FileHeader.SIZE), start + FileHeader.SIZE))
                .findFirst()
                .orElse(null);
    }

    /** Whether the syndrome comes of the checksum's state being off by {@code difference} at an offset. */
    boolean isExplainedBy(long difference, long offset) {
        return Crc64.combine(difference, 0, checksumOffset - offset) == (stored ^ computed);
    }
}
