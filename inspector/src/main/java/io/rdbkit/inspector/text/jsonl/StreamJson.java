package io.rdbkit.inspector.text.jsonl;

import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;

/** A stream, in the order in which it is stored. What its generation lacks is absent. */
final class StreamJson {
    private final JsonOutput json;

    StreamJson(JsonOutput json) {
        this.json = json;
    }

    /** Returns whether the stored length, which is not written, is that of the entries. */
    boolean write(StreamDecoder in) throws IOException {
        long entryCount = 0;
        json.open('{').name(Field.ENTRIES).open('[');
        for (long nodes = number(StreamField.NODE_COUNT, in); nodes > 0; nodes--) {
            in.expect(StreamField.NODE_ID).expect(StreamField.NODE);
            entryCount += writeEntries(in.entries());
        }
        json.close(']');
        boolean hasRightLength = number(StreamField.LENGTH, in) == entryCount;
        writeId(Field.LAST_ID, StreamField.LAST_ID, in);
        if (in.has(StreamField.FIRST_ID)) {
            writeId(Field.FIRST_ID, StreamField.FIRST_ID, in);
            writeId(Field.MAX_DELETED_ID, StreamField.MAX_DELETED_ID, in);
            json.name(Field.ENTRIES_ADDED).unsigned(number(StreamField.ENTRIES_ADDED, in));
        }
        writeObjects(Field.GROUPS, StreamField.GROUP_COUNT, in, this::writeGroup);
        if (in.has(StreamField.IDEMPOTENCY_WINDOW_SECONDS)) {
            writeIdempotency(in);
        }
        json.close('}');
        return hasRightLength;
    }

    private long writeEntries(StreamNode node) throws IOException {
        while (node.nextEntry()) {
            if (!node.isDeleted()) {
                json.open('{').name(Field.ID).id(node.millis(), node.sequence());
                json.name(Field.FIELDS).open('[');
                while (node.nextField()) {
                    json.open('[').bytes(node.field());
                    json.bytes(node.value());
                    json.close(']');
                }
                json.close(']').close('}');
            }
        }
        return node.liveCount();
    }

    private void writeGroup(StreamDecoder in) throws IOException {
        writeName(StreamField.GROUP_NAME, in);
        writeId(Field.LAST_ID, StreamField.GROUP_LAST_ID, in);
        if (in.has(StreamField.GROUP_ENTRIES_READ)) {
            json.name(Field.ENTRIES_READ).integer(number(StreamField.GROUP_ENTRIES_READ, in));
        }
        writeObjects(Field.PENDING, StreamField.PENDING_COUNT, in, this::writePending);
        writeObjects(Field.CONSUMERS, StreamField.CONSUMER_COUNT, in, this::writeConsumer);
        if (in.has(StreamField.RELEASED_COUNT)) {
            writeIds(Field.RELEASED, StreamField.RELEASED_COUNT, StreamField.RELEASED_ID, in);
        }
    }

    private void writePending(StreamDecoder in) throws IOException {
        writeId(Field.ID, StreamField.PENDING_ID, in);
        json.name(Field.DELIVERED_AT_MS).integer(number(StreamField.PENDING_DELIVERED_AT, in));
        json.name(Field.DELIVERIES).unsigned(number(StreamField.PENDING_DELIVERIES, in));
    }

    private void writeConsumer(StreamDecoder in) throws IOException {
        writeName(StreamField.CONSUMER_NAME, in);
        json.name(Field.SEEN_AT_MS).integer(number(StreamField.CONSUMER_SEEN_AT, in));
        if (in.has(StreamField.CONSUMER_ACTIVE_AT)) {
            json.name(Field.ACTIVE_AT_MS).integer(number(StreamField.CONSUMER_ACTIVE_AT, in));
        }
        writeIds(Field.PENDING, StreamField.OWNED_COUNT, StreamField.OWNED_ID, in);
    }

    private void writeIdempotency(StreamDecoder in) throws IOException {
        json.name(Field.IDEMPOTENCY).open('{');
        json.name(Field.WINDOW_SECONDS).unsigned(number(StreamField.IDEMPOTENCY_WINDOW_SECONDS, in));
        json.name(Field.MAX_ENTRIES).unsigned(number(StreamField.IDEMPOTENCY_MAX_ENTRIES, in));
        writeObjects(Field.PRODUCERS, StreamField.PRODUCER_COUNT, in, this::writeProducer);
        json.name(Field.ADDED).unsigned(number(StreamField.MESSAGES_ADDED, in));
        json.name(Field.REPEATED).unsigned(number(StreamField.MESSAGES_REPEATED, in));
        json.close('}');
    }

    private void writeProducer(StreamDecoder in) throws IOException {
        writeName(StreamField.PRODUCER_NAME, in);
        writeObjects(Field.MESSAGES, StreamField.MESSAGE_COUNT, in, this::writeMessage);
    }

    private void writeMessage(StreamDecoder in) throws IOException {
        writeName(StreamField.MESSAGE_NAME, in);
        writeId(Field.ID, StreamField.MESSAGE_ID, in);
    }

    private interface ObjectBody {
        void write(StreamDecoder in) throws IOException;
    }

    private void writeObjects(Field field, StreamField count, StreamDecoder in, ObjectBody body) throws IOException {
        json.name(field).open('[');
        for (long left = number(count, in); left > 0; left--) {
            json.open('{');
            body.write(in);
            json.close('}');
        }
        json.close(']');
    }

    private void writeIds(Field field, StreamField count, StreamField id, StreamDecoder in) throws IOException {
        json.name(field).open('[');
        for (long left = number(count, in); left > 0; left--) {
            json.id(in.expect(id).millis(), in.sequence());
        }
        json.close(']');
    }

    private void writeName(StreamField name, StreamDecoder in) throws IOException {
        json.name(Field.NAME).bytes(in.expect(name).string());
    }

    private void writeId(Field field, StreamField id, StreamDecoder in) throws IOException {
        json.name(field).id(in.expect(id).millis(), in.sequence());
    }

    private static long number(StreamField field, StreamDecoder in) throws IOException {
        return in.expect(field).number();
    }
}
