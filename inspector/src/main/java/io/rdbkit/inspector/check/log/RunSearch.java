package io.rdbkit.inspector.check.log;

import java.io.IOException;

/**
 * Finds where a log's own commands go on after damage. A value may hold text that reads as commands, and running that
 * could do any harm. Such text is known by what lies round it: an argument's length that covers it, or after it the
 * rest of its value.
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
        return next(from, from);
    }

    /** The same after a broken frame, whose lengths say that its arguments reach to {@code claimEnd}. */
    long next(long from, long claimEnd) throws IOException {
        for (long at = from; at < bytes.end && !isOutOfTime(); at++) {
            int first = bytes.at(at);
            if (first == '*' || (first == '#' && bytes.has(at, "#TS:"))) {
                if (isRealRun(at, claimEnd)) {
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

    private boolean isRealRun(long start, long claimEnd) throws IOException {
        runEnd = start;
        long frameCount = 0;
        long outcome;
        while ((outcome = frames.endOf(runEnd)) >= 0) {
            frameCount++;
            runEnd = outcome;
        }
        if (runEnd - start <= lengthBefore(start)) {
            return false;
        }
        int next = bytes.at(runEnd);
        boolean endsFile = next == LogBytes.END || outcome == Frames.CUT;
        if (runEnd <= claimEnd) {
            // This is text in the broken frame's value, unless that value's length is what is damaged.
            return endsFile && (bytes.at(start - 1) == '\n' || frameCount >= CONVINCING_FRAME_COUNT);
        }
        if (endsFile || next == '*' || next == '#') {
            return true;
        }
        // The run stops between two commands, as text in a value does, though further damage may happen to start there.
        boolean endsValue = bytes.has(runEnd, "\r\n") || next == '\n';
        // An editor may have added a line end to the file.
        boolean isLastLine = bytes.end - runEnd <= 2 && frameCount >= CONVINCING_FRAME_COUNT;
        return (!endsValue || isLastLine)
                && (frameCount >= CONVINCING_FRAME_COUNT
                        || bytes.has(runEnd, "\0\0\0\0")
                        || lacksOnlyItsMarker(runEnd));
    }

    /** The argument's length that stands just before an offset, or 0 if none does. */
    private long lengthBefore(long start) throws IOException {
        long at = start - 1;
        if (bytes.at(at) != '\n') {
            return 0;
        }
        while (bytes.at(at - 1) == '\r' && start - at < 3) {
            at--;
        }
        long length = 0;
        for (long scale = 1; Frames.isDigit(bytes.at(at - 1)) && scale <= 100_000_000; scale *= 10) {
            length += scale * (bytes.at(--at) - '0');
        }
        return bytes.at(at - 1) == '$' ? length : 0;
    }

    private boolean lacksOnlyItsMarker(long start) throws IOException {
        long at = start + 1;
        while (Frames.isDigit(bytes.at(at)) && at - start < 10) {
            at++;
        }
        return bytes.has(start + 1, "TS:") || (at > start + 1 && bytes.has(at, "\r\n$"));
    }
}
