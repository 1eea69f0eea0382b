package io.rdbkit.inspector.check.log;

import io.rdbkit.reader.resync.Image;
import java.io.IOException;
import java.io.OutputStream;

/** One file of a log, readable at any offset of the image. Its page is small, since a false length leads anywhere. */
final class LogBytes {
    /** What {@link #at} gives outside the file. */
    static final int END = -1;

    private static final int PAGE_SIZE = 8192;

    final long start;
    final long end;
    private final Image image;
    private final byte[] page = new byte[PAGE_SIZE];
    private long pageStart;
    private int pageLength;
    private long work;

    LogBytes(Image image, long start, long end) {
        this.image = image;
        this.start = start;
        this.end = end;
    }

    int at(long offset) throws IOException {
        if (offset < start || offset >= end) {
            return END;
        }
        work++;
        return page[indexOf(offset)] & 0xFF;
    }

    boolean has(long offset, String text) throws IOException {
        for (int i = 0; i < text.length(); i++) {
            if (at(offset + i) != text.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    void copy(long from, long to, OutputStream out) throws IOException {
        for (long offset = from; offset < to; ) {
            int index = indexOf(offset);
            int count = (int) Math.min(to - offset, pageLength - index);
            out.write(page, index, count);
            offset += count;
        }
    }

    /** A measure of the time spent so far, in bytes looked at. */
    long work() {
        return work;
    }

    private int indexOf(long offset) throws IOException {
        if (offset < pageStart || offset >= pageStart + pageLength) {
            // A frame is read twice, so the page starts a little before it.
            pageStart = Math.max(start, offset - PAGE_SIZE / 8);
            pageLength = image.open(pageStart, end).readNBytes(page, 0, PAGE_SIZE);
            work += PAGE_SIZE / 16;
        }
        return (int) (offset - pageStart);
    }
}
