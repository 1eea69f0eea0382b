package io.rdbkit.reader.buffer;

import java.io.IOException;
import java.io.InputStream;

/** An input stream that only has to say how to read into an array. */
public abstract class BulkInputStream extends InputStream {
    protected BulkInputStream() {}

    @Override
    public abstract int read(byte[] target, int offset, int length) throws IOException;

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
    }
}
