package io.rdbkit.inspector.text.resp;

import io.rdbkit.converter.encode.ForwardingSink;
import io.rdbkit.converter.encode.KeyAttributes;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.encode.ValuePourer;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A stream's record with its groups and producers but no entries, and with a last ID that lets any be added. It stands
 * between the stream and the encoder, and keeps the IDs and counters that {@code XSETID} has to set afterwards.
 */
final class StreamSkeleton extends ForwardingSink implements Closeable {
    private static final StreamId ZERO = new StreamId(0, 0);

    StreamId lastId = ZERO;
    StreamId maxDeletedId = ZERO;
    long entriesAdded;

    private final boolean targetHasCounters;
    private final ValueEncoder encoder;
    private final ValuePourer pourer = new ValuePourer();
    private final KeyAttributes noAttributes = new KeyAttributes();
    private @Nullable StreamId firstId;
    private boolean isNeeded;

    StreamSkeleton(ValueEncoder encoder, boolean targetHasCounters) {
        super(encoder);
        this.encoder = encoder;
        this.targetHasCounters = targetHasCounters;
    }

    void read(StreamDecoder in) throws IOException {
        firstId = null;
        for (long left = in.expect(StreamField.NODE_COUNT).number(); left > 0; left--) {
            findFirstId(in.expect(StreamField.NODE_ID).expect(StreamField.NODE));
        }
        isNeeded = firstId == null;
        maxDeletedId = ZERO;
        entriesAdded = in.expect(StreamField.LENGTH).number();
        begin(ValueType.STREAM);
        if (targetHasCounters) {
            // A server that loads an old stream works out its counters from its entries, which it will not have yet.
            counters(ZERO, ZERO, entriesAdded);
        }
        pourer.pourAfterLength(in, this);
        end();
    }

    private void findFirstId(StreamDecoder in) throws IOException {
        if (firstId == null) {
            for (StreamNode node = in.entries(); firstId == null && node.nextEntry(); ) {
                firstId = node.isDeleted() ? null : new StreamId(node.millis(), node.sequence());
            }
        }
    }

    @Override
    public void lastId(StreamId id) {
        lastId = id;
    }

    @Override
    public void counters(StreamId first, StreamId maxDeleted, long added) throws IOException {
        maxDeletedId = maxDeleted;
        entriesAdded = added;
        super.counters(ZERO, ZERO, added);
    }

    @Override
    public void endGroup(ByteView name, StreamId delivered, long entriesRead) throws IOException {
        isNeeded = true;
        boolean isWorkedOut = entriesRead == NOT_GIVEN && targetHasCounters;
        super.endGroup(name, delivered, isWorkedOut ? entriesRead(delivered) : entriesRead);
    }

    @Override
    public void endProducer(ByteView name) throws IOException {
        isNeeded = true;
        super.endProducer(name);
    }

    @Override
    public void idempotency(long windowSeconds, long maxEntries, long addedCount, long repeatedCount)
            throws IOException {
        isNeeded |= Feature.neededFor(StreamField.IDEMPOTENCY_WINDOW_SECONDS, windowSeconds) != null
                || Feature.neededFor(StreamField.IDEMPOTENCY_MAX_ENTRIES, maxEntries) != null
                || addedCount != 0
                || repeatedCount != 0;
        super.idempotency(windowSeconds, maxEntries, addedCount, repeatedCount);
    }

    /** Whether adding the entries would not be enough. */
    boolean isNeeded() {
        return isNeeded;
    }

    /** A decoder that is on the record. */
    RecordDecoder open(ByteView key) throws IOException {
        return encoder.openKey(key, noAttributes);
    }

    /** How many entries are at or before this ID, where the stream's two ends tell, and otherwise -1 for unknown. */
    long entriesRead(StreamId delivered) {
        if (firstId == null || delivered.compareTo(firstId) < 0) {
            return 0;
        }
        return delivered.equals(lastId) ? entriesAdded : delivered.equals(firstId) ? 1 : -1;
    }

    @Override
    public void close() throws IOException {
        try (encoder) {
            pourer.close();
        }
    }
}
