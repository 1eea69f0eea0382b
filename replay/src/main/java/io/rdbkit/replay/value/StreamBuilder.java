package io.rdbkit.replay.value;

import static java.util.Objects.requireNonNullElse;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.StreamId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The stream's half of {@link ValueBuilder}. What an old stream lacks is filled in as a server does when it loads one. */
abstract sealed class StreamBuilder implements ValueSink permits ValueBuilder {
    private final List<Slice> strings = new ArrayList<>();
    private final List<StreamId> owned = new ArrayList<>();
    private Map<Slice, StreamId> messages = new LinkedHashMap<>();
    private StreamValue stream = new StreamValue();
    private StreamGroup group = new StreamGroup();

    final StreamValue beginStream() {
        stream = new StreamValue();
        return stream;
    }

    final void entryField(ByteView field, ByteView value) throws IOException {
        strings.add(Slice.of(field).copy());
        strings.add(Slice.of(value).copy());
    }

    @Override
    public final void endEntry(long millis, long sequence) {
        stream.entries.add(new StreamId(millis, sequence), strings);
        stream.entriesAdded++;
        strings.clear();
    }

    @Override
    public final void lastId(StreamId id) {
        stream.lastId = id;
    }

    @Override
    public final void counters(StreamId firstId, StreamId maxDeletedId, long entriesAdded) {
        stream.maxDeletedId = maxDeletedId;
        stream.entriesAdded = entriesAdded;
    }

    @Override
    public final void generation(int atLeast) {}

    @Override
    public final void pending(long millis, long sequence, long deliveredAtMillis, long deliveryCount) {
        StreamGroup.Delivery delivery = group.delivery(new StreamId(millis, sequence));
        delivery.atMillis = deliveredAtMillis;
        delivery.count = deliveryCount;
    }

    @Override
    public final void owned(long millis, long sequence) {
        owned.add(new StreamId(millis, sequence));
    }

    @Override
    public final void endConsumer(ByteView name, long seenAtMillis, long activeAtMillis) throws IOException {
        StreamGroup.Consumer consumer = group.consumer(Slice.of(name), seenAtMillis);
        consumer.activeAtMillis = activeAtMillis == NOT_GIVEN ? seenAtMillis : activeAtMillis;
        owned.forEach(id -> group.assign(id, consumer));
        owned.clear();
    }

    @Override
    public final void released(long millis, long sequence) {
        group.assign(new StreamId(millis, sequence), null);
    }

    @Override
    public final void endGroup(ByteView name, StreamId lastId, long entriesRead) throws IOException {
        group.lastId = lastId;
        group.entriesRead = entriesRead == NOT_GIVEN ? entriesUpTo(lastId) : entriesRead;
        stream.groups.put(Slice.of(name).copy(), group);
        group = new StreamGroup();
    }

    /** With no counters, this is known only at the stream's two ends. */
    private long entriesUpTo(StreamId id) {
        if (stream.entriesAdded == 0 || id.equals(stream.lastId)) {
            return stream.entriesAdded;
        }
        int fromFirst = id.compareTo(requireNonNullElse(stream.entries.firstId(), StreamValue.ZERO));
        return fromFirst < 0 ? 0 : fromFirst == 0 ? 1 : StreamGroup.UNKNOWN;
    }

    @Override
    public final void message(ByteView name, long millis, long sequence) throws IOException {
        messages.put(Slice.of(name).copy(), new StreamId(millis, sequence));
    }

    @Override
    public final void endProducer(ByteView name) throws IOException {
        stream.idempotency().producers.put(Slice.of(name).copy(), messages);
        messages = new LinkedHashMap<>();
    }

    @Override
    public final void idempotency(long windowSeconds, long maxEntries, long addedCount, long repeatedCount) {
        Idempotency idempotency = stream.idempotency();
        idempotency.windowSeconds = windowSeconds;
        idempotency.maxMessages = maxEntries;
        idempotency.addedCount = addedCount;
        idempotency.repeatedCount = repeatedCount;
    }
}
