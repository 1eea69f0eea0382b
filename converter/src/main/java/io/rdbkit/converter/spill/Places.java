package io.rdbkit.converter.spill;

import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.buffer.SpillFile;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;

/** The ascending places that {@link RepeatFinder#losers} has picked, on disk. Several workers may read them at once. */
public final class Places implements Closeable {
    private static final int BUFFER_SIZE = 16 * 1024;

    private final SpillFile file = new SpillFile();

    /** One reader's position. */
    public final class Cursor {
        private final DataInputStream in;
        private long left;
        private long next = -1;

        /** A cursor that will be asked about no place before this one. */
        public Cursor(long firstPlace) throws IOException {
            long low = 0;
            for (long high = count(); low < high; ) {
                long middle = (low + high) >>> 1;
                if (new DataInputStream(from(middle)).readLong() < firstPlace) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            left = count() - low;
            in = new DataInputStream(new BufferedInputStream(from(low), BUFFER_SIZE));
        }

        /** Whether the place is one of them. Ask in ascending order. */
        public boolean contains(long place) throws IOException {
            for (; next < place && left > 0; left--) {
                next = in.readLong();
            }
            return next == place;
        }
    }

    public Places() {}

    void fill(EntrySorter sorted) throws IOException {
        DataOutputStream out = new DataOutputStream(new OutputBuffer(file, BUFFER_SIZE));
        while (sorted.next()) {
            out.writeLong(sorted.get(0));
        }
        out.flush();
    }

    public long count() {
        return file.size() / Long.BYTES;
    }

    private InputStream from(long index) {
        return file.open(index * Long.BYTES, file.size());
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
