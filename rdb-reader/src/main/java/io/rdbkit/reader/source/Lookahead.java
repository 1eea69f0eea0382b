package io.rdbkit.reader.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One layer of an input, buffered so that its next bytes can be looked at. A failure below is held back until every
 * byte before it has been taken, and then repeats. Large reads bypass the buffer, and the stream below is never asked
 * for {@code available()}, which on a pipe means nothing or throws. Closing leaves that stream open.
 */
@SuppressWarnings("InputStreamSlowMultibyteRead") // The superclass has the bulk read.
final class Lookahead extends BulkStream {
    static final int BUFFER_BYTES = 64 << 10;
    private static final int DIRECT_READ_BYTES = 4 << 10;

    private final InputStream below;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private int start;
    private int end;
    private long pulled;
    private boolean drained;
    private boolean overrun;
    private @Nullable IOException failure;

    Lookahead(InputStream below) {
        this.below = below;
    }

    /** Buffers the next {@code count} bytes as far as there are any, and returns how many are buffered in all. */
    int peek(int count) {
        if (end - start < count && !drained) {
            System.arraycopy(buffer, start, buffer, 0, end - start);
            end -= start;
            start = 0;
            while (end < count && !drained) {
                end += pull(buffer, end, buffer.length - end);
            }
        }
        return end - start;
    }

    /** Whether the next bytes, from {@code offset} on, are these Latin-1 characters. */
    boolean has(int offset, String bytes) {
        for (int i = 0; i < bytes.length(); i++) {
            if (peekByte(offset + i) != bytes.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** Whether the next bytes are these Latin-1 characters, as far as the input goes. */
    boolean agreesWith(String bytes) {
        return has(0, bytes.substring(0, Math.min(bytes.length(), peek(bytes.length()))));
    }

    /** The byte at {@code offset} from here, or -1. */
    int peekByte(int offset) {
        return peek(offset + 1) > offset ? buffer[start + offset] & 0xFF : -1;
    }

    /** Lends the buffered bytes, from position 0, until the next call. Follow it with {@link #consume}. */
    ByteBuffer buffered() {
        return ByteBuffer.wrap(buffer, start, end - start).slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    void consume(int bufferedCount) {
        start += bufferedCount;
    }

    long position() {
        return pulled - available();
    }

    /** A copy of the next {@code count} bytes, or of as many as there are. */
    byte[] head(int count) {
        int found = Math.min(count, peek(count));
        return Arrays.copyOfRange(buffer, start, start + found);
    }

    /** Whether the stream has ended soundly here. */
    boolean atEnd() throws IOException {
        if (peek(1) > 0) {
            return false;
        }
        overrun = true;
        throwHeldFailure();
        return true;
    }

    /** For a caller who needs to know now that what it has peeked at is all there is. */
    void throwHeldFailure() throws IOException {
        if (failure != null) {
            throw failure;
        }
    }

    Optional<IOException> heldFailure() {
        return Optional.ofNullable(failure);
    }

    /** Whether a read has asked for more than there is. */
    boolean wasOverrun() {
        return overrun;
    }

    @Override
    public int read() throws IOException {
        return start == end && atEnd() ? -1 : buffer[start++] & 0xFF;
    }

    @Override
    int readSome(byte[] target, int offset, int length) throws IOException {
        while (start == end && length >= DIRECT_READ_BYTES && !drained) {
            int count = pull(target, offset, length);
            if (count > 0) {
                return count;
            }
        }
        if (atEnd()) {
            return -1;
        }
        int count = Math.min(length, end - start);
        System.arraycopy(buffer, start, target, offset, count);
        start += count;
        return count;
    }

    /** Skips less than {@code count} only at the end. */
    @Override
    public long skip(long count) throws IOException {
        long left = count;
        while (left > 0) {
            if (start == end && !drained && below instanceof StoredInput stored) {
                long skipped = stored.seekAhead(left);
                pulled += skipped;
                left -= skipped;
            }
            if (left == 0 || atEnd()) {
                break;
            }
            int step = (int) Math.min(left, end - start);
            start += step;
            left -= step;
        }
        return count - left;
    }

    @Override
    public int available() {
        return end - start;
    }

    private int pull(byte[] target, int offset, int length) {
        try {
            int count = below.read(target, offset, length);
            drained = count < 0;
            pulled += Math.max(count, 0);
            return Math.max(count, 0);
        } catch (IOException e) {
            failure = e;
            drained = true;
            return 0;
        }
    }
}
