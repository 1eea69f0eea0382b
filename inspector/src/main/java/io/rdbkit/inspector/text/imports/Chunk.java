package io.rdbkit.inspector.text.imports;

import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.buffer.OutputBuffer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A piece of the input, cut after a line where it has one, and the records that a worker has made of it. */
final class Chunk {
    static final int CAPACITY = 512 * 1024;

    /** Where a record ends among {@link #records}, how to read it, and its line, counted from the chunk's first. */
    record Entry(int end, Dialect dialect, int database, int line) {}

    final byte[] bytes = new byte[CAPACITY + PlainJsonInput.PADDING];

    /** How many of the bytes are this chunk's. Those from there up to {@link #filled} start the next one. */
    int length;

    private int filled;
    boolean isLast;

    /** What ended the input after these bytes. It is thrown in its turn, so that an earlier fault is named first. */
    @Nullable
    IOException failure;

    /** Records are never much larger than their JSON, so the buffer has no limit. */
    final OutputBuffer records = new OutputBuffer(OutputStream.nullOutputStream(), Integer.MAX_VALUE);

    final List<Entry> entries = new ArrayList<>();
    int lineCount;

    /** Reads on from the end of the previous chunk, which may be this one. */
    void fill(@Nullable Chunk previous, InputStream in) {
        int carried = previous == null ? 0 : previous.filled - previous.length;
        if (previous != null) {
            System.arraycopy(previous.bytes, previous.length, bytes, 0, carried);
        }
        filled = carried;
        try {
            while (filled < CAPACITY && !isLast) {
                int count = in.read(bytes, filled, CAPACITY - filled);
                isLast = count < 0;
                filled += Math.max(count, 0);
            }
        } catch (IOException e) {
            failure = e;
            isLast = true;
        }
        int lineEnd = filled;
        while (lineEnd > 0 && bytes[lineEnd - 1] != '\n') {
            lineEnd--;
        }
        length = isLast || lineEnd == 0 ? filled : lineEnd;
    }

    boolean endsLine() {
        return length > 0 && bytes[length - 1] == '\n';
    }
}
