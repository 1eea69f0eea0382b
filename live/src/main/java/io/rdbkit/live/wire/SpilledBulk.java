package io.rdbkit.live.wire;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.buffer.SpillFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** A string of a reply that waits in a temporary file, from offset {@code start} on. */
record SpilledBulk(SpillFile file, long start, @Override long length) implements ByteView {
    @Override
    public boolean isInMemory() {
        return false;
    }

    @Override
    public byte[] array() {
        throw new IllegalStateException("the string is not in memory");
    }

    @Override
    public int offset() {
        throw new IllegalStateException("the string is not in memory");
    }

    @Override
    public InputStream open() {
        return file.open(start, start + length);
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        open().transferTo(out);
    }

    @Override
    public Bytes toBytes() throws IOException {
        return Bytes.of(open().readAllBytes());
    }

    @Override
    public String toString() {
        return "a string of " + length + " bytes";
    }
}
