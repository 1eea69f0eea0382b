package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.StreamField;
import java.io.Closeable;
import java.io.IOException;

/** Parses a stream. A field that is absent stays absent, so that the stream gets no newer generation than it had. */
final class StreamImport implements Closeable {
    private static final StreamId ZERO = new StreamId(0, 0);

    private final ValueSink sink;
    private final ElementInput element;

    /** A group's or a producer's name, and a consumer's or a message's. */
    private final ByteString outerName = new ByteString();

    private final ByteString innerName = new ByteString();
    private StreamId firstEntryId = ZERO;
    private long entryCount;

    private interface Item {
        void read(JsonInput in) throws IOException;
    }

    StreamImport(ValueSink sink, ElementInput element) {
        this.sink = sink;
        this.element = element;
    }

    void read(JsonInput in) throws IOException {
        Fields fields = new Fields(
                in,
                Field.ENTRIES,
                Field.LAST_ID,
                Field.FIRST_ID,
                Field.MAX_DELETED_ID,
                Field.ENTRIES_ADDED,
                Field.GROUPS,
                Field.IDEMPOTENCY);
        StreamId firstId = null;
        StreamId maxDeletedId = ZERO;
        long added = 0;
        firstEntryId = ZERO;
        entryCount = 0;
        for (Field field; (field = fields.next()) != null; ) {
            switch (field) {
                case ENTRIES -> readEach(in, "an array of entries", this::readEntry);
                case LAST_ID -> sink.lastId(Numbers.id(in));
                case FIRST_ID -> firstId = Numbers.id(in);
                case MAX_DELETED_ID -> maxDeletedId = Numbers.id(in);
                case ENTRIES_ADDED -> added = Numbers.unsigned(in);
                case GROUPS -> readEach(in, "an array of groups", this::readGroup);
                default -> readIdempotency(in);
            }
        }
        fields.require(Field.ENTRIES);
        if (firstId != null || fields.has(Field.MAX_DELETED_ID) || fields.has(Field.ENTRIES_ADDED)) {
            sink.counters(
                    firstId == null ? firstEntryId : firstId,
                    maxDeletedId,
                    fields.has(Field.ENTRIES_ADDED) ? added : entryCount);
        }
    }

    private static void readEach(JsonInput in, String description, Item item) throws IOException {
        for (in.expectArray(description); in.nextItem(); ) {
            item.read(in);
        }
    }

    private void readEntry(JsonInput in) throws IOException {
        Fields fields = new Fields(in, Field.ID, Field.FIELDS);
        StreamId id = ZERO;
        for (Field field; (field = fields.next()) != null; ) {
            if (field == Field.ID) {
                id = Numbers.id(in);
            } else {
                element.readAll(ValueType.HASH, in, sink);
            }
        }
        fields.require(Field.ID, Field.FIELDS);
        sink.endEntry(id.millis(), id.sequence());
        firstEntryId = entryCount++ == 0 ? id : firstEntryId;
    }

    private void readGroup(JsonInput in) throws IOException {
        Fields fields = new Fields(
                in, Field.NAME, Field.LAST_ID, Field.ENTRIES_READ, Field.PENDING, Field.CONSUMERS, Field.RELEASED);
        StreamId lastId = ZERO;
        long entriesRead = ValueSink.NOT_GIVEN;
        for (Field field; (field = fields.next()) != null; ) {
            switch (field) {
                case NAME -> outerName.read(in);
                case LAST_ID -> lastId = Numbers.id(in);
                case ENTRIES_READ -> entriesRead = Numbers.signed(in);
                case PENDING -> readEach(in, "an array of pending entries", this::readPending);
                case CONSUMERS -> readEach(in, "an array of consumers", this::readConsumer);
                default -> {
                    sink.generation(StreamField.RELEASED_COUNT.generation());
                    readEach(in, "an array of IDs", this::readReleased);
                }
            }
        }
        fields.require(Field.NAME, Field.LAST_ID);
        sink.endGroup(outerName, lastId, entriesRead);
    }

    private void readPending(JsonInput in) throws IOException {
        Fields fields = new Fields(in, Field.ID, Field.DELIVERED_AT_MS, Field.DELIVERIES);
        StreamId id = ZERO;
        long deliveredAt = 0;
        long deliveries = 1;
        for (Field field; (field = fields.next()) != null; ) {
            switch (field) {
                case ID -> id = Numbers.id(in);
                case DELIVERED_AT_MS -> deliveredAt = Numbers.signed(in);
                default -> deliveries = Numbers.unsigned(in);
            }
        }
        fields.require(Field.ID);
        sink.pending(id.millis(), id.sequence(), deliveredAt, deliveries);
    }

    private void readConsumer(JsonInput in) throws IOException {
        Fields fields = new Fields(in, Field.NAME, Field.SEEN_AT_MS, Field.ACTIVE_AT_MS, Field.PENDING);
        long seenAt = 0;
        long activeAt = ValueSink.NOT_GIVEN;
        for (Field field; (field = fields.next()) != null; ) {
            switch (field) {
                case NAME -> innerName.read(in);
                case SEEN_AT_MS -> seenAt = Numbers.signed(in);
                case ACTIVE_AT_MS -> activeAt = Numbers.signed(in);
                default -> readEach(in, "an array of IDs", this::readOwned);
            }
        }
        fields.require(Field.NAME);
        sink.endConsumer(innerName, seenAt, activeAt);
    }

    private void readOwned(JsonInput in) throws IOException {
        StreamId id = Numbers.id(in);
        sink.owned(id.millis(), id.sequence());
    }

    private void readReleased(JsonInput in) throws IOException {
        StreamId id = Numbers.id(in);
        sink.released(id.millis(), id.sequence());
    }

    private void readIdempotency(JsonInput in) throws IOException {
        Fields fields =
                new Fields(in, Field.WINDOW_SECONDS, Field.MAX_ENTRIES, Field.PRODUCERS, Field.ADDED, Field.REPEATED);
        long windowSeconds = StreamField.DEFAULT_IDEMPOTENCY_SETTING;
        long maxEntries = StreamField.DEFAULT_IDEMPOTENCY_SETTING;
        long added = 0;
        long repeated = 0;
        for (Field field; (field = fields.next()) != null; ) {
            switch (field) {
                case WINDOW_SECONDS -> windowSeconds = Numbers.signed(in);
                case MAX_ENTRIES -> maxEntries = Numbers.signed(in);
                case PRODUCERS -> readEach(in, "an array of producers", this::readProducer);
                case ADDED -> added = Numbers.unsigned(in);
                default -> repeated = Numbers.unsigned(in);
            }
        }
        sink.idempotency(windowSeconds, maxEntries, added, repeated);
    }

    private void readProducer(JsonInput in) throws IOException {
        Fields fields = new Fields(in, Field.NAME, Field.MESSAGES);
        for (Field field; (field = fields.next()) != null; ) {
            if (field == Field.NAME) {
                outerName.read(in);
            } else {
                readEach(in, "an array of messages", this::readMessage);
            }
        }
        fields.require(Field.NAME);
        sink.endProducer(outerName);
    }

    private void readMessage(JsonInput in) throws IOException {
        Fields fields = new Fields(in, Field.NAME, Field.ID);
        StreamId id = ZERO;
        for (Field field; (field = fields.next()) != null; ) {
            if (field == Field.NAME) {
                innerName.read(in);
            } else {
                id = Numbers.id(in);
            }
        }
        fields.require(Field.NAME, Field.ID);
        sink.message(innerName, id.millis(), id.sequence());
    }

    @Override
    public void close() throws IOException {
        try (outerName) {
            innerName.close();
        }
    }
}
