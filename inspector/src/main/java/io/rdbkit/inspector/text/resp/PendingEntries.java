package io.rdbkit.inspector.text.resp;

import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.buffer.SpillFile;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * One group's pending entries, to be found by ID. A snapshot lists them in order of ID and names their owners only
 * afterwards, while one command has to give both. They wait in a temporary file, as there may be any number.
 */
final class PendingEntries implements Closeable {
    record Entry(StreamId id, long deliveredAtMillis, long deliveryCount) {}

    private static final int ENTRY_SIZE = 4 * Long.BYTES;

    private final SpillFile file = new SpillFile();
    private final DataOutputStream out = new DataOutputStream(new OutputBuffer(file, 64 * 1024));

    /** Forgets the last group's entries, and reads those after the {@link StreamField#PENDING_COUNT} just read. */
    void read(StreamDecoder in) throws IOException {
        file.close();
        for (long left = in.number(); left > 0; left--) {
            in.expect(StreamField.PENDING_ID);
            out.writeLong(in.millis());
            out.writeLong(in.sequence());
            in.expect(StreamField.PENDING_DELIVERED_AT);
            out.writeLong(in.number());
            in.expect(StreamField.PENDING_DELIVERIES);
            out.writeLong(in.number());
        }
        out.flush();
    }

    long count() {
        return file.size() / ENTRY_SIZE;
    }

    Entry get(long index) throws IOException {
        ByteBuffer bytes =
                ByteBuffer.wrap(file.open(index * ENTRY_SIZE, file.size()).readNBytes(ENTRY_SIZE));
        return new Entry(new StreamId(bytes.getLong(), bytes.getLong()), bytes.getLong(), bytes.getLong());
    }

    /** The entry whose ID the decoder is on. */
    Entry find(StreamDecoder in) throws IOException {
        StreamId wanted = in.id();
        for (long low = 0, high = count() - 1; low <= high; ) {
            long middle = (low + high) >>> 1;
            Entry entry = get(middle);
            int order = entry.id().compareTo(wanted);
            if (order == 0) {
                return entry;
            } else if (order < 0) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        throw in.damage("an ID among the group's pending entries, which rise", wanted.toString());
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
