package io.rdbkit.inspector.check.log;

import java.io.IOException;

/**
 * Finds where a log's own commands go on after damage. A value may hold text that reads as commands, and running that
 * could do any harm. Such text is known by what lies round it: an argument's length before it, or after it the rest
 * of its value.
 */
final class RunSearch {
    /** No text inside a value is taken to be this many commands, unless the value's end is seen after it. */
    private static final int CONVINCING_FRAME_COUNT = 16;

    /** Bounds the time that a hostile file can take. Past it, the rest of the file counts as lost. */
    private static final long WORK_FOR_EACH_BYTE = 32;

    private static final long LEAST_WORK = 1 << 24;

    private final LogBytes bytes;
    private final Frames frames;
    private long runEnd;

    RunSearch(LogBytes bytes) {
        this.bytes = bytes;
        frames = new Frames(bytes);
    }

    /** Where the first real run starts from this offset on, or the file's end if there is none. */
    long next(long from) throws IOException {
        for (long at = from; at < bytes.end && !isOutOfTime(); at++) {
            int first = bytes.at(at);
            if (first == '*' || (first == '#' && bytes.has(at, "#TS:"))) {
                if (isRealRun(at)) {
                    return at;
                }
                at = Math.max(at, runEnd - 1);
            }
        }
        return bytes.end;
    }

    boolean isOutOfTime() {
        return bytes.work() > LEAST_WORK + WORK_FOR_EACH_BYTE * (bytes.end - bytes.start);
    }

    private boolean isRealRun(long start) throws IOException {
        runEnd = start;
        long frameCount = 0;
        long outcome;
        while ((outcome = frames.endOf(runEnd)) >= 0) {
            if (frameCount++ == 0 && isInValue(start)) {
                return false;
            }
            runEnd = outcome;
        }
        if (frameCount == 0) {
            return false;
        }
        int next = bytes.at(runEnd);
        if (next == LogBytes.END || outcome == Frames.CUT || next == '*' || next == '#') {
            return true;
        }
        // The run stops between two commands, as text in a value does, though further damage may happen to start there.
        boolean endsValue = bytes.has(runEnd, "\r\n") || next == '\n';
        return !endsValue
                && (frameCount >= CONVINCING_FRAME_COUNT
                        || bytes.has(runEnd, "\0\0\0\0")
                        || lacksOnlyItsMarker(runEnd));
    }

    /** Whether an argument's length stands just before. If so, that argument is passed over. */
    private boolean isInValue(long start) throws IOException {
        long at = start - 1;
        if (bytes.at(at) != '\n') {
            return false;
        }
        while (bytes.at(at - 1) == '\r' && start - at < 3) {
            at--;
        }
        long length = 0;
        long scale = 1;
        for (; Frames.isDigit(bytes.at(at - 1)) && scale <= 100_000_000; scale *= 10) {
            length += scale * (bytes.at(--at) - '0');
        }
        // A value such as "$5" ends its line in the same way, but has a length of its own before it.
        if (scale == 1 || bytes.at(at - 1) != '$' || !isValueEnd(start + length)) {
            return false;
        }
        runEnd = start + length;
        return true;
    }

    private boolean isValueEnd(long at) throws IOException {
        return at >= bytes.end || bytes.has(at, "\r\n") || bytes.has(at, "\0\0");
    }

    private boolean lacksOnlyItsMarker(long start) throws IOException {
        long at = start + 1;
        while (Frames.isDigit(bytes.at(at)) && at - start < 10) {
            at++;
        }
        return bytes.has(start + 1, "TS:") || (at > start + 1 && bytes.has(at, "\r\n$"));
    }
}
