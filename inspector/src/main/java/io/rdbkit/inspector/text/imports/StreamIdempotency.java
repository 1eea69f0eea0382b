package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.RdbOutput;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.decode.StreamField;
import java.io.IOException;

/** Reads what a stream remembers in order to refuse repeated messages. */
final class StreamIdempotency {
    private static final long MAX_WINDOW_SECONDS = 86_400;
    private static final long MAX_ENTRIES = 10_000;

    private final ByteString producerName;
    private final ByteString messageName;
    private final RepeatFinder producerNames;
    private final RepeatFinder messageNames;
    private final Section producers;
    private final Section messages;
    private long windowSeconds;
    private long maxEntries;
    private long added;
    private long repeated;

    StreamIdempotency(Workspace workspace) {
        producerName = workspace.newString();
        messageName = workspace.newString();
        producerNames = workspace.newRepeatFinder(RepeatFinder.SMALL);
        messageNames = workspace.newRepeatFinder(RepeatFinder.SMALL);
        producers = workspace.newSection();
        messages = workspace.newSection();
    }

    void clear() {
        windowSeconds = StreamField.DEFAULT_IDEMPOTENCY_SETTING;
        maxEntries = StreamField.DEFAULT_IDEMPOTENCY_SETTING;
        added = 0;
        repeated = 0;
    }

    void read(JsonInput in) throws IOException {
        Fields fields =
                new Fields(in, Field.WINDOW_SECONDS, Field.MAX_ENTRIES, Field.PRODUCERS, Field.ADDED, Field.REPEATED);
        for (Field field; (field = fields.next()) != null; ) {
            switch (field) {
                case WINDOW_SECONDS -> windowSeconds = Numbers.integer(in, 1, MAX_WINDOW_SECONDS);
                case MAX_ENTRIES -> maxEntries = Numbers.integer(in, 1, MAX_ENTRIES);
                case PRODUCERS -> readProducers(in);
                case ADDED -> added = Numbers.unsigned(in);
                default -> repeated = Numbers.unsigned(in);
            }
        }
    }

    private void readProducers(JsonInput in) throws IOException {
        in.expectArray("an array of producers");
        while (in.nextItem()) {
            Fields fields = new Fields(in, Field.NAME, Field.MESSAGES);
            for (Field field; (field = fields.next()) != null; ) {
                if (field == Field.NAME) {
                    producerName.read(in);
                } else {
                    readMessages(in);
                }
            }
            fields.require(Field.NAME);
            producerNames.add(producerName);
            producerName.writeTo(producers.add());
            messages.moveCountedTo(producers.out);
        }
        producerNames.check(in, "producer");
    }

    private void readMessages(JsonInput in) throws IOException {
        in.expectArray("an array of messages");
        while (in.nextItem()) {
            Fields fields = new Fields(in, Field.NAME, Field.ID);
            StreamId id = StreamEntries.ZERO;
            for (Field field; (field = fields.next()) != null; ) {
                if (field == Field.NAME) {
                    messageName.read(in);
                } else {
                    id = Numbers.id(in);
                }
            }
            fields.require(Field.NAME, Field.ID);
            messageNames.add(messageName);
            messageName.writeTo(messages.add());
            StreamImport.writeId(id, messages.out);
        }
        messageNames.check(in, "message");
    }

    void moveTo(RdbOutput out) throws IOException {
        out.writeLength(windowSeconds);
        out.writeLength(maxEntries);
        producers.moveCountedTo(out);
        out.writeLength(added);
        out.writeLength(repeated);
    }
}
