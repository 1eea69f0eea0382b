package io.rdbkit.reader.source;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/** A stream that has only one way to read. */
abstract class BulkStream extends InputStream {
    /** Reads at least one byte into a checked range that is not empty, or returns -1. */
    abstract int readSome(byte[] target, int offset, int length) throws IOException;

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, target.length);
        return length == 0 ? 0 : readSome(target, offset, length);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return readSome(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }
}
