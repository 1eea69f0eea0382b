package io.rdbkit.converter.reshape;

import io.rdbkit.converter.spill.Entries;
import io.rdbkit.converter.spill.EntrySorter;
import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.decode.RdbString;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Finds, in fixed memory, the keys that must give way to another of the same database and name. A key is known by its
 * position: its offset, plus the sizes of the inputs before its own.
 */
final class Repeats implements Closeable {
    private static final int WIDTH = 3;
    private static final int POSITION = 2;
    private static final int BUFFER_SIZE = 16 * 1024;

    private final KeyedHash hash = KeyedHash.withRandomKey();
    private final HashGroups groups = new HashGroups(WIDTH, HashGroups.DEFAULT_MEMORY_BYTES);

    /** The positions of the keys that give way, ascending. */
    private final SpillFile losers = new SpillFile();

    /** One worker's share of the first pass. */
    final class Collector {
        private final KeyedHash ownHash = hash.fork();
        private final Entries entries = new Entries(WIDTH);

        void add(RdbString key, int database, long position) throws IOException {
            ownHash.begin().add(database).add(key).end();
            int at = entries.append();
            long[] array = entries.array();
            array[at] = ownHash.high();
            array[at + 1] = ownHash.low();
            array[at + POSITION] = position;
        }

        void commit() throws IOException {
            groups.addAll(entries);
            entries.clear();
        }
    }

    /** One worker's view of the result. It is asked about ascending positions. */
    final class Cursor {
        private final DataInputStream in;
        private long left;
        private long next = -1;

        Cursor(long firstPosition) throws IOException {
            long low = 0;
            for (long high = count(); low < high; ) {
                long middle = (low + high) >>> 1;
                if (new DataInputStream(from(middle)).readLong() < firstPosition) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            left = count() - low;
            in = new DataInputStream(new BufferedInputStream(from(low), BUFFER_SIZE));
        }

        boolean givesWay(long position) throws IOException {
            for (; next < position && left > 0; left--) {
                next = in.readLong();
            }
            return next == position;
        }
    }

    /** Ends the first pass. */
    void resolve(boolean keepsLast) throws IOException {
        try (EntrySorter sorter = new EntrySorter(1, 1 << 20)) {
            long[] loser = new long[1];
            groups.drain((kept, keptAt, later, laterAt) -> {
                loser[0] = keepsLast ? kept[keptAt + POSITION] : later[laterAt + POSITION];
                kept[keptAt + POSITION] = later[laterAt + POSITION];
                sorter.add(loser);
            });
            DataOutputStream out = new DataOutputStream(new OutputBuffer(losers, BUFFER_SIZE));
            while (sorter.next()) {
                out.writeLong(sorter.get(0));
            }
            out.flush();
        }
    }

    /** How many keys give way. */
    long count() {
        return losers.size() / Long.BYTES;
    }

    private InputStream from(long index) {
        return losers.open(index * Long.BYTES, losers.size());
    }

    @Override
    public void close() throws IOException {
        try (losers) {
            groups.close();
        }
    }
}
