package io.rdbkit.converter.encode;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The stream's half of {@link ValueEncoder}. A stream gets the oldest generation that has a place for all that it was
 * given, so that no counter is invented. That is known only at its end, so all but the entries is first written in
 * the newest generation, and then copied without the fields that are too new.
 */
abstract sealed class StreamEncoder implements ValueSink permits ValueEncoder {
    private static final StreamId ZERO = new StreamId(0, 0);

    final Draft draft;
    final StreamNodes nodes;
    private final PendingList pending;
    private final Section owned;
    private final Section consumers;
    private final Section released;
    private final Section groups;
    private final Section messages;
    private final Section producers;
    private final Section tail;

    private int generation;
    private long entryCount;
    private long topMillis;
    private long topSequence;
    private @Nullable StreamId lastId;
    private @Nullable StreamId givenFirstId;
    private StreamId firstEntryId = ZERO;
    private StreamId maxDeletedId = ZERO;
    private long entriesAdded;
    private long windowSeconds;
    private long maxMessages;
    private long messagesAdded;
    private long messagesRepeated;

    StreamEncoder(Draft draft) {
        this.draft = draft;
        nodes = new StreamNodes(draft.body);
        pending = new PendingList(draft.newSection());
        owned = draft.newSection();
        consumers = draft.newSection();
        released = draft.newSection();
        groups = draft.newSection();
        messages = draft.newSection();
        producers = draft.newSection();
        tail = draft.newSection();
    }

    final void beginStream() {
        nodes.begin();
        idempotency(StreamField.DEFAULT_IDEMPOTENCY_SETTING, StreamField.DEFAULT_IDEMPOTENCY_SETTING, 0, 0);
        generation = 1;
        entryCount = 0;
        topMillis = 0;
        topSequence = 0;
        lastId = null;
        givenFirstId = null;
        firstEntryId = ZERO;
        maxDeletedId = ZERO;
    }

    @Override
    public final void endEntry(long millis, long sequence) throws IOException {
        nodes.endEntry(millis, sequence);
        if (entryCount++ == 0) {
            firstEntryId = new StreamId(millis, sequence);
        }
        topMillis = millis;
        topSequence = sequence;
    }

    @Override
    public final void lastId(StreamId id) {
        lastId = id;
    }

    @Override
    public final void counters(StreamId firstId, StreamId maxDeletedId, long entriesAdded) {
        generation(StreamField.ENTRIES_ADDED.generation());
        givenFirstId = firstId;
        this.maxDeletedId = maxDeletedId;
        this.entriesAdded = entriesAdded;
    }

    @Override
    public final void generation(int atLeast) {
        generation = Math.max(generation, atLeast);
    }

    @Override
    public final void pending(long millis, long sequence, long deliveredAtMillis, long deliveryCount)
            throws IOException {
        pending.add(millis, sequence, deliveredAtMillis, deliveryCount);
    }

    @Override
    public final void owned(long millis, long sequence) throws IOException {
        owned.add().writeRawId(millis, sequence);
    }

    @Override
    public final void endConsumer(ByteView name, long seenAtMillis, long activeAtMillis) throws IOException {
        consumers.add().writeString(name);
        consumers.out.writeLongLe(seenAtMillis);
        consumers.out.writeLongLe(given(StreamField.CONSUMER_ACTIVE_AT, activeAtMillis, seenAtMillis));
        owned.moveCountedTo(consumers.out);
    }

    @Override
    public final void released(long millis, long sequence) throws IOException {
        generation(StreamField.RELEASED_ID.generation());
        released.add().writeRawId(millis, sequence);
    }

    @Override
    public final void endGroup(ByteView name, StreamId lastId, long entriesRead) throws IOException {
        RdbOutput out = groups.add();
        out.writeString(name);
        writeId(lastId, out);
        out.writeLength(given(StreamField.GROUP_ENTRIES_READ, entriesRead, -1));
        pending.moveTo(out);
        consumers.moveCountedTo(out);
        released.moveCountedTo(out);
    }

    private long given(StreamField field, long number, long otherwise) {
        if (number == NOT_GIVEN) {
            return otherwise;
        }
        generation(field.generation());
        return number;
    }

    @Override
    public final void message(ByteView name, long millis, long sequence) throws IOException {
        messages.add().writeString(name);
        messages.out.writeId(millis, sequence);
    }

    @Override
    public final void endProducer(ByteView name) throws IOException {
        generation(StreamField.PRODUCER_NAME.generation());
        producers.add().writeString(name);
        messages.moveCountedTo(producers.out);
    }

    @Override
    public final void idempotency(long windowSeconds, long maxEntries, long addedCount, long repeatedCount) {
        generation(StreamField.IDEMPOTENCY_WINDOW_SECONDS.generation());
        this.windowSeconds = windowSeconds;
        maxMessages = maxEntries;
        messagesAdded = addedCount;
        messagesRepeated = repeatedCount;
    }

    final void endStream() throws IOException {
        nodes.endNode();
        draft.setCounted(StoredType.ofStream(generation));
        writeNewestTail(tail.out);
        StreamDecoder newest =
                draft.reread(StoredType.ofStream(StoredType.NEWEST_STREAM_GENERATION), tail).value().stream()
                        .expect(StreamField.NODE_COUNT);
        for (StreamField field; (field = newest.next()) != StreamField.END; ) {
            if (field.generation() <= generation) {
                draft.body.out.copy(field, newest);
            }
        }
    }

    private void writeNewestTail(RdbOutput out) throws IOException {
        out.writeLength(entryCount);
        writeId(lastId == null ? new StreamId(topMillis, topSequence) : lastId, out);
        writeId(givenFirstId == null ? firstEntryId : givenFirstId, out);
        writeId(maxDeletedId, out);
        out.writeLength(givenFirstId == null ? entryCount : entriesAdded);
        groups.moveCountedTo(out);
        out.writeLength(windowSeconds);
        out.writeLength(maxMessages);
        producers.moveCountedTo(out);
        out.writeLength(messagesAdded);
        out.writeLength(messagesRepeated);
    }

    private static void writeId(StreamId id, RdbOutput out) throws IOException {
        out.writeId(id.millis(), id.sequence());
    }
}
