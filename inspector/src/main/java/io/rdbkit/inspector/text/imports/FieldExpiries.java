package io.rdbkit.inspector.text.imports;

import io.rdbkit.reader.KeyHeader;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Gives each field of a hash, in order, its expiry from a list of just those that have one. */
final class FieldExpiries {
    private final DataInputStream in;
    private long left;
    private long position;
    private long nextExpiring;

    FieldExpiries(Section list) throws IOException {
        InputStream bytes = list.spool.open();
        in = new DataInputStream(list.spool.isInMemory() ? bytes : new BufferedInputStream(bytes));
        left = list.count;
        advance();
    }

    static void add(Section list, long position, long expiresAtMillis) throws IOException {
        list.add().writeLongBe(position);
        list.out.writeLongBe(expiresAtMillis);
    }

    long next() throws IOException {
        if (position++ != nextExpiring) {
            return KeyHeader.NO_EXPIRY;
        }
        long expiry = in.readLong();
        advance();
        return expiry;
    }

    private void advance() throws IOException {
        nextExpiring = left-- > 0 ? in.readLong() : -1;
    }
}
