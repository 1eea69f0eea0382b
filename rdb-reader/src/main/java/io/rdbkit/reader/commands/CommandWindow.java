package io.rdbkit.reader.commands;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.source.LogParts;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * A window on a log that holds the current command whole, and shows one file of a folder at a time. It grows only as
 * bytes arrive, never because a length claims them.
 *
 * <pre>
 * array:  | done | the command so far | unread, in this file | read ahead, in later files | free |
 *                mark                 position               limit                        filled
 * </pre>
 */
final class CommandWindow {
    private static final int FIRST_SIZE = 64 << 10;
    private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 16;

    private final InputStream in;
    private final LogParts parts;

    byte[] array = new byte[FIRST_SIZE];
    int mark;
    int position;
    int limit;
    private int filled;

    /** The offset in the joined files that index 0 would have, for the bytes from {@link #position} on. */
    private long base;

    private int part;
    private long partStart;
    private boolean exhausted;

    CommandWindow(InputStream in, long offset, LogParts parts) {
        this.in = in;
        this.parts = parts;
        base = offset;
    }

    /** Where {@link #position} is in its file. */
    long offset() {
        return base + position - partStart;
    }

    String partName() {
        return parts.name(part);
    }

    String sourceName() {
        return parts.sourceName(part);
    }

    boolean isInLastPart() {
        return part == parts.count() - 1;
    }

    /** Moves on to the next file, once this one has been read. */
    void enterNextPart() {
        partStart = base + position;
        part++;
        showThisPart();
    }

    /** Whether this file has {@code count} more bytes, which are then in the array. The array may move. */
    boolean has(long count) throws IOException {
        while (limit - position < count) {
            if (limit < filled || exhausted) {
                return false;
            }
            makeRoom();
            int read = in.read(array, filled, Math.min(FIRST_SIZE, array.length - filled));
            exhausted = read < 0;
            filled += Math.max(read, 0);
            showThisPart();
        }
        return true;
    }

    /** Takes bytes out of the window into a stream, and returns whether this file had that many. */
    boolean divert(int count, OutputStream out) throws IOException {
        for (int left = count; left > 0; ) {
            if (!has(1)) {
                return false;
            }
            int piece = Math.min(left, limit - position);
            out.write(array, position, piece);
            left -= piece;
            if (position == mark) {
                position += piece;
                mark = position;
            } else {
                System.arraycopy(array, position + piece, array, position, filled - position - piece);
                base += piece;
                limit -= piece;
                filled -= piece;
            }
        }
        return true;
    }

    private void showThisPart() {
        long end = parts.end(part);
        limit = end == LogParts.UNKNOWN_END ? filled : (int) Math.min(filled, end - base);
    }

    private void makeRoom() throws RdbException {
        if (mark > 0) {
            System.arraycopy(array, mark, array, 0, filled - mark);
            base += mark;
            position -= mark;
            limit -= mark;
            filled -= mark;
            mark = 0;
        }
        if (array.length - filled < FIRST_SIZE / 4) {
            if (array.length == LARGEST_ARRAY) {
                throw new RdbException(RdbException.Kind.LIMIT, offset(), "a command of under 2 GiB", "a larger one")
                        .inSource(sourceName());
            }
            array = Arrays.copyOf(array, (int) Math.min(LARGEST_ARRAY, array.length * 3L / 2));
        }
    }
}
