package io.rdbkit.inspector.damage.salvage;

import io.rdbkit.reader.buffer.Spool;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The stretches of records that passed their checks, in order, for the pass that writes them. */
final class Spans implements Closeable {
    // The doubts about a record. Of two keys with one name, the one with the lower sum is kept.
    static final int MAY_HOLD_NOISE = 1;
    static final int SUSPECT_EXPIRY = 2;
    static final int GUESSED_DATABASE = 4;
    static final int WARNED_OF = 8;
    static final int HOLDS_ZEROS = 16;
    static final int BEFORE_DAMAGE = 32;
    static final int PARTIAL = 64;

    /** No doubt, but a mark on a partial key: the bytes that it has are as they were written. */
    static final int UNALTERED = 128;

    /** Records of one database with the same doubts. */
    record Span(long start, long end, int database, int doubts) {
        boolean has(int doubt) {
            return (doubts & doubt) != 0;
        }
    }

    private final Spool spool = new Spool();
    private final DataOutputStream out = new DataOutputStream(spool);
    private @Nullable DataInputStream in;
    private long count;

    // The last span, which may still grow.
    private long start;
    private long end;
    private int database;
    private int doubts;

    void add(long recordStart, long recordEnd, int inDatabase, int recordDoubts) throws IOException {
        if (recordStart != end || recordDoubts != doubts || inDatabase != database || start == end) {
            endSpan();
            start = recordStart;
            database = inDatabase;
            doubts = recordDoubts;
        }
        end = recordEnd;
    }

    void add(Span span) throws IOException {
        endSpan();
        write(span);
    }

    private void endSpan() throws IOException {
        if (start < end) {
            write(new Span(start, end, database, doubts));
            start = end;
        }
    }

    private void write(Span span) throws IOException {
        count++;
        out.writeLong(span.start);
        out.writeLong(span.end);
        out.writeInt(span.database);
        out.writeInt(span.doubts);
    }

    /** The next span, or null after the last. None may be added from now on. */
    @Nullable
    Span next() throws IOException {
        if (in == null) {
            endSpan();
            in = new DataInputStream(new BufferedInputStream(spool.open()));
        }
        if (count == 0) {
            return null;
        }
        count--;
        return new Span(in.readLong(), in.readLong(), in.readInt(), in.readInt());
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
