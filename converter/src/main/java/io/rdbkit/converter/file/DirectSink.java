package io.rdbkit.converter.file;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;

/** A stream, a pipe or a device, which takes bytes as they come and cannot give them back. */
final class DirectSink implements Sink {
    private final OutputStream stream;
    private final boolean owned;

    private DirectSink(OutputStream stream, boolean owned) {
        this.stream = stream;
        this.owned = owned;
    }

    static DirectSink borrowing(OutputStream stream) {
        return new DirectSink(stream, false);
    }

    static DirectSink owning(OutputStream stream) {
        return new DirectSink(stream, true);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        stream.write(bytes, offset, length);
        // System.out keeps its failures to itself until it is asked.
        if (stream instanceof PrintStream printer && printer.checkError()) {
            throw new IOException("The stream failed or was closed");
        }
    }

    @Override
    public void flush() throws IOException {
        stream.flush();
    }

    @Override
    public void finish() throws IOException {
        flush();
        close();
    }

    @Override
    public void close() throws IOException {
        if (owned) {
            stream.close();
        }
    }
}
