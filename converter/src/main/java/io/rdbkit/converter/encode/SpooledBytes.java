package io.rdbkit.converter.encode;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.buffer.Spool;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** One string of any length after another, for handing to a {@link ValueSink}. A long one goes to a temporary file. */
public class SpooledBytes implements ByteView, Closeable {
    private final Spool spool = new Spool();

    public SpooledBytes() {}

    /** Empties the string, and returns where to write the next one. */
    public final Spool reset() throws IOException {
        spool.close();
        return spool;
    }

    /** Where to write more of the string. */
    public final Spool spool() {
        return spool;
    }

    /** Keeps a copy of borrowed bytes. */
    public final void set(ByteView bytes) throws IOException {
        bytes.writeTo(reset());
    }

    @Override
    public final long length() {
        return spool.length();
    }

    @Override
    public final boolean isInMemory() {
        return spool.isInMemory();
    }

    @Override
    public final byte[] array() {
        return spool.array();
    }

    @Override
    public final int offset() {
        return 0;
    }

    @Override
    public final InputStream open() throws IOException {
        return spool.open();
    }

    @Override
    public final void writeTo(OutputStream out) throws IOException {
        spool.writeTo(out);
    }

    @Override
    public final Bytes toBytes() throws IOException {
        return Bytes.of(open().readAllBytes());
    }

    @Override
    public final String toString() {
        return isInMemory() ? Bytes.of(array(), 0, spool.size()).toString() : "(" + length() + " bytes)";
    }

    @Override
    public final void close() throws IOException {
        spool.close();
    }
}
