package io.rdbkit.converter.spill;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.buffer.SpillFile;
import java.io.IOException;
import java.io.InputStream;

/** Reads entries back from a range of a temporary file, through a small buffer. */
final class EntryReader {
    final long[] entry;
    private final byte[] buffer;
    private InputStream in = InputStream.nullInputStream();
    private int position;
    private int limit;

    EntryReader(int width, int bufferBytes) {
        entry = new long[width];
        buffer = new byte[Math.max(1, bufferBytes / Long.BYTES / width) * width * Long.BYTES];
    }

    void open(SpillFile file, long start, long end) {
        in = file.open(start, end);
        position = 0;
        limit = 0;
    }

    /** Fills {@link #entry}, or returns false at the end. */
    boolean next() throws IOException {
        if (position == limit) {
            position = 0;
            limit = in.readNBytes(buffer, 0, buffer.length);
            if (limit == 0) {
                return false;
            }
        }
        for (int i = 0; i < entry.length; i++, position += Long.BYTES) {
            entry[i] = Endian.getLongLe(buffer, position);
        }
        return true;
    }
}
