package io.rdbkit.converter.encode;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.buffer.Spool;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** One string of any length after another, for handing to a {@link ValueSink}. A long one goes to a temporary file. */
public class SpooledBytes implements ByteView, Closeable {
    private final Spool spool = new Spool();

    /** The array that a string was lent from, or null if the spool has it. */
    private byte @Nullable [] lent;

    private int lentOffset;
    private int lentLength;

    public SpooledBytes() {}

    /** Stands for a range, which it borrows. */
    public final void lend(byte[] bytes, int offset, int length) {
        lent = bytes;
        lentOffset = offset;
        lentLength = length;
    }

    /** Empties the string, and returns where to write the next one. */
    public final Spool reset() throws IOException {
        close();
        return spool;
    }

    /** Where to write more of the string that {@link #reset} began. */
    public final Spool spool() {
        return spool;
    }

    /** Keeps a copy of borrowed bytes. */
    public final void set(ByteView bytes) throws IOException {
        bytes.writeTo(reset());
    }

    @Override
    public final long length() {
        return lent == null ? spool.length() : lentLength;
    }

    @Override
    public final boolean isInMemory() {
        return lent != null || spool.isInMemory();
    }

    @Override
    public final byte[] array() {
        return lent == null ? spool.array() : lent;
    }

    @Override
    public final int offset() {
        return lent == null ? 0 : lentOffset;
    }

    @Override
    public final InputStream open() throws IOException {
        return lent == null ? spool.open() : new ByteArrayInputStream(lent, lentOffset, lentLength);
    }

    @Override
    public final void writeTo(OutputStream out) throws IOException {
        if (lent == null) {
            spool.writeTo(out);
        } else {
            out.write(lent, lentOffset, lentLength);
        }
    }

    @Override
    public final Bytes toBytes() throws IOException {
        return Bytes.of(open().readAllBytes());
    }

    @Override
    public final String toString() {
        return isInMemory() ? Bytes.of(array(), offset(), (int) length()).toString() : "(" + length() + " bytes)";
    }

    @Override
    public final void close() throws IOException {
        lent = null;
        spool.close();
    }
}
