package io.rdbkit.converter.encode;

import io.rdbkit.reader.buffer.Spool;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;

/** Items in stored form that wait, in memory or in a temporary file, because their count has to be written first. */
public final class Section implements Closeable {
    final Spool spool;
    final RdbOutput out;
    private long count;

    /** The output must write to the spool. */
    public Section(Spool spool, RdbOutput out) {
        this.spool = spool;
        this.out = out;
    }

    /** Counts one more item, and returns where to write it. */
    public RdbOutput add() {
        count++;
        return out;
    }

    public long count() {
        return count;
    }

    /** Reads back what was written as big-endian longs. */
    DataInputStream openNumbers() throws IOException {
        return new DataInputStream(spool.isInMemory() ? spool.open() : new BufferedInputStream(spool.open()));
    }

    /** Writes the count and the items, and starts afresh. */
    public void moveCountedTo(RdbOutput target) throws IOException {
        target.writeLength(count);
        moveTo(target);
    }

    /** Adds the items to another section's, and starts afresh. */
    public void moveTo(Section other) throws IOException {
        other.count += count;
        moveTo(other.out);
    }

    /** Writes the items without their count, and starts afresh. */
    public void moveTo(RdbOutput target) throws IOException {
        spool.writeTo(target.buffer());
        close();
    }

    /** Empties the section, and leaves it ready for more. */
    @Override
    public void close() throws IOException {
        count = 0;
        spool.close();
    }
}
