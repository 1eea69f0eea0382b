package io.rdbkit.reader.buffer;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * Bytes to be read back later: in memory while they are few, and then in a private temporary file. Closing empties
 * the spool and leaves it ready for more.
 */
public final class Spool extends OutputBuffer {
    private static final int MEMORY_LIMIT = 1 << 20;

    private final SpillFile file;

    public Spool() {
        this(new SpillFile());
    }

    private Spool(SpillFile file) {
        super(file, MEMORY_LIMIT);
        this.file = file;
    }

    public long length() {
        return file.size() + size();
    }

    /** Whether {@link #array()} holds everything. */
    public boolean isInMemory() {
        return file.size() == 0;
    }

    /** Reads from the start. The stream is valid until the next write, and need not be closed. */
    public InputStream open() throws IOException {
        if (isInMemory()) {
            return new ByteArrayInputStream(array(), 0, size());
        }
        flush();
        return file.open();
    }

    public void writeTo(OutputStream out) throws IOException {
        if (isInMemory()) {
            out.write(array(), 0, size());
            return;
        }
        InputStream in = open();
        // Everything is in the file now, so the array is free to carry the copy.
        byte[] piece = reserve(MEMORY_LIMIT / 4);
        for (int count; (count = in.read(piece, 0, MEMORY_LIMIT / 4)) > 0; ) {
            out.write(piece, 0, count);
        }
    }

    @Override
    public void close() throws IOException {
        setSize(0);
        file.close();
    }
}
