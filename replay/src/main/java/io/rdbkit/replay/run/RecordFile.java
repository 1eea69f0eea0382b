package io.rdbkit.replay.run;

import io.rdbkit.encodings.Crc64;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.replay.keyspace.Records;
import io.rdbkit.replay.keyspace.Records.Extent;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.util.Collections;
import java.util.function.Supplier;

/** The temporary file of the result's records. Any thread adds to it in any order, and a list of extents puts them right. */
final class RecordFile implements Closeable {
    static final int BUFFER_SIZE = 512 * 1024;

    private final SpillFile file = new SpillFile();

    private void append(byte[] bytes, int offset, int length, Records to) throws IOException {
        long checksum = Crc64.update(0, bytes, offset, length);
        synchronized (file) {
            long start = file.size();
            file.write(bytes, offset, length);
            to.add(new Extent(start, file.size(), checksum));
        }
    }

    /** A buffer whose bytes are added to these records when it is full or flushed. */
    OutputBuffer bufferFor(Records records) {
        return bufferFor(() -> records);
    }

    /** The same for whichever records are given at that time. */
    OutputBuffer bufferFor(Supplier<Records> records) {
        return new OutputBuffer(streamTo(records), BUFFER_SIZE);
    }

    OutputStream streamTo(Supplier<Records> records) {
        return new BulkOutputStream() {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                append(bytes, offset, length, records.get());
            }
        };
    }

    InputStream open(Records records) {
        return new SequenceInputStream(Collections.enumeration(records.extents().stream()
                .map(extent -> file.open(extent.start(), extent.end()))
                .toList()));
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
