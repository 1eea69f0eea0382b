package io.rdbkit.reader.decode;

import static java.util.Objects.requireNonNull;

import io.rdbkit.encodings.Crc64;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The bytes under the decoders: either a window on a stream, which it checksums as it passes, or a fixed range of an
 * array.
 */
public abstract class InputBuffer {
    private static final int WINDOW_SIZE = 64 * 1024;

    byte[] array = {};
    int position;
    int limit;

    /** The file offset of the array's first byte. */
    private long base;

    private @Nullable InputStream stream;
    private byte[] window = {};
    private boolean exhausted;
    private @Nullable IOException failure;

    private long checksum;
    private int checksumFrom;
    private @Nullable OutputStream tap;
    private int tapFrom;

    InputBuffer() {}

    /** Reads from a stream whose next byte is at {@code fileOffset}. The caller closes it. */
    public final void pointAt(InputStream source, long fileOffset) {
        if (window.length == 0) {
            window = new byte[WINDOW_SIZE];
        }
        pointAt(window, 0, 0, fileOffset);
        stream = source;
    }

    /** Reads a range whose first byte is at {@code fileOffset}. */
    public final void pointAt(byte[] bytes, int start, int end, long fileOffset) {
        array = bytes;
        position = start;
        limit = end;
        base = fileOffset - start;
        stream = null;
        exhausted = false;
        failure = null;
        tap = null;
        setChecksum(0);
    }

    /** The file offset of the next byte. */
    public final long offset() {
        return base + position;
    }

    /** Whether bytes stay where they are in the array, so that they can be lent instead of copied. */
    public final boolean isStable() {
        return stream == null;
    }

    /** The CRC-64 of everything before {@link #offset()}. */
    public final long checksum() {
        checksum = Crc64.update(checksum, array, checksumFrom, position - checksumFrom);
        checksumFrom = position;
        return checksum;
    }

    public final void setChecksum(long checksumSoFar) {
        checksum = checksumSoFar;
        checksumFrom = position;
    }

    /** Copies every byte that is consumed from now until {@link #endTap()}. */
    final void beginTap(OutputStream out) {
        tap = out;
        tapFrom = position;
    }

    final void endTap() throws IOException {
        drainTap();
        tap = null;
    }

    /** Gives the tap other bytes in place of the next {@code count}, which are in the array. */
    final void replaceInTap(int count, byte[] replacement) throws IOException {
        drainTap();
        requireNonNull(tap).write(replacement);
        tapFrom += count;
    }

    private void drainTap() throws IOException {
        if (tap != null) {
            tap.write(array, tapFrom, position - tapFrom);
            tapFrom = position;
        }
    }

    /** Tries to have {@code count} bytes in the array, and says whether it has. They must fit the window. */
    final boolean has(int count) throws IOException {
        return limit - position >= count || refill(count);
    }

    /** Like {@link #has}, for bytes that may not be needed: a failure to read waits until they are. */
    final boolean mayHave(int count) throws IOException {
        if (limit - position < count && stream != null) {
            slideAndRead(count);
        }
        return limit - position >= count;
    }

    /** Passes over bytes without reading them, which spoils the checksum. Returns false if there are too few. */
    final boolean leap(long count) throws IOException {
        long beyond = count - (limit - position);
        if (beyond <= 0) {
            position += (int) count;
            return true;
        }
        if (stream == null || stream.skip(beyond) < beyond) {
            return false;
        }
        base += limit + beyond;
        position = 0;
        limit = 0;
        tapFrom = 0;
        checksumFrom = 0;
        return true;
    }

    private boolean refill(int count) throws IOException {
        if (!mayHave(count) && failure != null) {
            throw failure;
        }
        return limit - position >= count;
    }

    private void slideAndRead(int count) throws IOException {
        if (exhausted) {
            return;
        }
        drainTap();
        long checksumSoFar = checksum();
        System.arraycopy(array, position, array, 0, limit - position);
        base += position;
        limit -= position;
        position = 0;
        tapFrom = 0;
        setChecksum(checksumSoFar);
        limit = readFromStream(array, limit, count, Math.min(array.length, Math.max(count, WINDOW_SIZE)));
    }

    /** Reads until {@code target} is filled up to {@code minEnd}. A failure is kept for when the bytes run out. */
    private int readFromStream(byte[] target, int at, int minEnd, int maxEnd) {
        try {
            while (at < minEnd && !exhausted) {
                int count = requireNonNull(stream).read(target, at, maxEnd - at);
                exhausted = count < 0;
                at += Math.max(count, 0);
            }
        } catch (IOException e) {
            failure = e;
            exhausted = true;
        }
        return at;
    }

    /**
     * Moves as many bytes as there are, up to {@code end}, into another array, and returns where they end there. They
     * are left out of the checksum.
     */
    public final int take(byte[] target, int at, int end) {
        int buffered = Math.min(limit - position, end - at);
        System.arraycopy(array, position, target, at, buffered);
        position += buffered;
        int filled = stream == null ? at + buffered : readFromStream(target, at + buffered, end, end);
        base += filled - at - buffered;
        checksumFrom = position;
        return filled;
    }

    /** Returns the last bytes that were {@linkplain #take taken}, to be read again. */
    public final void giveBack(byte[] bytes, int from, int to) {
        int count = to - from;
        long offset = offset() - count;
        if (count > position) {
            int buffered = limit - position;
            byte[] target = count + buffered > array.length ? new byte[count + buffered] : array;
            System.arraycopy(array, position, target, count, buffered);
            array = target;
            position = count;
            limit = count + buffered;
        }
        position -= count;
        System.arraycopy(bytes, from, array, position, count);
        base = offset - position;
        checksumFrom = position;
    }
}
