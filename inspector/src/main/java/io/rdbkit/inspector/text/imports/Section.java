package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.reader.buffer.Spool;
import java.io.IOException;

/** A part of a record in stored form, which waits for its count or for what must come before it. */
final class Section {
    final Spool spool;
    final RdbOutput out;
    long count;

    Section(Spool spool, RdbOutput out) {
        this.spool = spool;
        this.out = out;
    }

    /** Counts one more item, and returns where to write it. */
    RdbOutput add() {
        count++;
        return out;
    }

    /** Writes the count and the items, and starts afresh. */
    void moveCountedTo(RdbOutput target) throws IOException {
        target.writeLength(count);
        moveTo(target);
    }

    void moveTo(RdbOutput target) throws IOException {
        spool.writeTo(target.buffer());
        clear();
    }

    void clear() throws IOException {
        spool.close();
        count = 0;
    }
}
