package io.rdbkit.reader.buffer;

import java.io.IOException;
import java.io.OutputStream;

/** An output stream that only has to say how to write from an array. */
public abstract class BulkOutputStream extends OutputStream {
    protected BulkOutputStream() {}

    @Override
    public abstract void write(byte[] bytes, int offset, int length) throws IOException;

    @Override
    public final void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }
}
