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
        for (long nodes = number(in); nodes > 0; nodes--) {
            in.next(); // The node's ID.
            in.next();
            entryCount += writeEntries(in.entries());
        }
        json.close(']');
        boolean hasRightLength = number(in) == entryCount;
        writeId(Field.LAST_ID, in);
        if (has(StreamField.FIRST_ID, in)) {
            writeId(Field.FIRST_ID, in);
            writeId(Field.MAX_DELETED_ID, in);
            json.name(Field.ENTRIES_ADDED).unsigned(number(in));
        }
        writeObjects(Field.GROUPS, in, this::writeGroup);
        if (has(StreamField.IDEMPOTENCY_WINDOW_SECONDS, in)) {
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
        writeName(in);
        writeId(Field.LAST_ID, in);
        if (has(StreamField.GROUP_ENTRIES_READ, in)) {
            json.name(Field.ENTRIES_READ).integer(number(in));
        }
        writeObjects(Field.PENDING, in, this::writePending);
        writeObjects(Field.CONSUMERS, in, this::writeConsumer);
        if (has(StreamField.RELEASED_COUNT, in)) {
            writeIds(Field.RELEASED, in);
        }
    }

    private void writePending(StreamDecoder in) throws IOException {
        writeId(Field.ID, in);
        json.name(Field.DELIVERED_AT_MS).integer(number(in));
        json.name(Field.DELIVERIES).unsigned(number(in));
    }

    private void writeConsumer(StreamDecoder in) throws IOException {
        writeName(in);
        json.name(Field.SEEN_AT_MS).integer(number(in));
        if (has(StreamField.CONSUMER_ACTIVE_AT, in)) {
            json.name(Field.ACTIVE_AT_MS).integer(number(in));
        }
        writeIds(Field.PENDING, in);
    }

    private void writeIdempotency(StreamDecoder in) throws IOException {
        json.name(Field.IDEMPOTENCY).open('{');
        json.name(Field.WINDOW_SECONDS).unsigned(number(in));
        json.name(Field.MAX_ENTRIES).unsigned(number(in));
        writeObjects(Field.PRODUCERS, in, this::writeProducer);
        json.name(Field.ADDED).unsigned(number(in));
        json.name(Field.REPEATED).unsigned(number(in));
        json.close('}');
    }

    private void writeProducer(StreamDecoder in) throws IOException {
        writeName(in);
        writeObjects(Field.MESSAGES, in, this::writeMessage);
    }

    private void writeMessage(StreamDecoder in) throws IOException {
        writeName(in);
        writeId(Field.ID, in);
    }

    private interface ObjectBody {
        void write(StreamDecoder in) throws IOException;
    }

    private void writeObjects(Field field, StreamDecoder in, ObjectBody body) throws IOException {
        json.name(field).open('[');
        for (long left = number(in); left > 0; left--) {
            json.open('{');
            body.write(in);
            json.close('}');
        }
        json.close(']');
    }

    private void writeIds(Field field, StreamDecoder in) throws IOException {
        json.name(field).open('[');
        for (long left = number(in); left > 0; left--) {
            in.next();
            json.id(in.millis(), in.sequence());
        }
        json.close(']');
    }

    private void writeName(StreamDecoder in) throws IOException {
        in.next();
        json.name(Field.NAME).bytes(in.string());
    }

    private void writeId(Field field, StreamDecoder in) throws IOException {
        in.next();
        json.name(field).id(in.millis(), in.sequence());
    }

    private static long number(StreamDecoder in) throws IOException {
        in.next();
        return in.number();
    }

    private static boolean has(StreamField field, StreamDecoder in) {
        return in.generation() >= field.generation();
    }
}
