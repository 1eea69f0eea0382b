package io.rdbkit.converter.encode;

import io.rdbkit.converter.spill.EntrySorter;
import java.io.DataInputStream;
import java.io.IOException;

/**
 * One group's pending entries, which are written in the order of their IDs, as a server writes them. Any order loads,
 * but Redis 8.8 then takes a time that grows with the square of their number.
 */
final class PendingList {
    private static final int SORT_BYTES = 1 << 20;

    /** An entry is four longs: the two parts of its ID, its delivery time and its delivery count. */
    private static final int WIDTH = 4;

    private final Section entries;
    private boolean isSorted = true;
    private long topMillis;
    private long topSequence;

    PendingList(Section entries) {
        this.entries = entries;
    }

    void add(long millis, long sequence, long deliveredAtMillis, long deliveryCount) throws IOException {
        int order = millis != topMillis
                ? Long.compareUnsigned(millis, topMillis)
                : Long.compareUnsigned(sequence, topSequence);
        isSorted = entries.count() == 0 || (isSorted && order > 0);
        topMillis = millis;
        topSequence = sequence;
        entries.add().writeRawId(millis, sequence);
        entries.out.writeLongBe(deliveredAtMillis);
        entries.out.writeLongBe(deliveryCount);
    }

    /** Writes the count and the entries, and starts afresh. */
    void moveTo(RdbOutput out) throws IOException {
        out.writeLength(entries.count());
        DataInputStream in = entries.openNumbers();
        if (isSorted) {
            for (long left = entries.count(); left > 0; left--) {
                write(in.readLong(), in.readLong(), in.readLong(), in.readLong(), out);
            }
        } else {
            writeSorted(in, out);
        }
        entries.close();
        isSorted = true;
    }

    /** A sorter is stable and goes by one signed long, so an ID takes two rounds, each with its top bit flipped. */
    private void writeSorted(DataInputStream in, RdbOutput out) throws IOException {
        try (EntrySorter bySequence = new EntrySorter(WIDTH, SORT_BYTES);
                EntrySorter byId = new EntrySorter(WIDTH, SORT_BYTES)) {
            for (long left = entries.count(); left > 0; left--) {
                long millis = in.readLong() ^ Long.MIN_VALUE;
                bySequence.add(in.readLong() ^ Long.MIN_VALUE, millis, in.readLong(), in.readLong());
            }
            while (bySequence.next()) {
                byId.add(bySequence.get(1), bySequence.get(0), bySequence.get(2), bySequence.get(3));
            }
            while (byId.next()) {
                write(byId.get(0) ^ Long.MIN_VALUE, byId.get(1) ^ Long.MIN_VALUE, byId.get(2), byId.get(3), out);
            }
        }
    }

    private static void write(long millis, long sequence, long deliveredAtMillis, long deliveryCount, RdbOutput out)
            throws IOException {
        out.writeRawId(millis, sequence);
        out.writeLongLe(deliveredAtMillis);
        out.writeLength(deliveryCount);
    }
}
