package io.rdbkit.reader.source;

import io.rdbkit.reader.buffer.BulkInputStream;
import java.io.IOException;
import java.util.Objects;

/** A layer of a source, whose reads need check neither their range nor for a length of 0. */
abstract class BulkStream extends BulkInputStream {
    /** Reads at least one byte into a checked range that is not empty, or returns -1. */
    abstract int readSome(byte[] target, int offset, int length) throws IOException;

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, target.length);
        return length == 0 ? 0 : readSome(target, offset, length);
    }
}
