package io.rdbkit.converter.encode;

import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.Closeable;
import java.io.IOException;

/** Pours a decoder's value into a {@link ValueSink}. A stream's deleted entries, which a server hides, are left out. */
public final class ValuePourer implements Closeable {
    // A file has a name before its parts and a sink takes it after them, so these keep it meanwhile.
    private final SpooledBytes outerName = new SpooledBytes();
    private final SpooledBytes innerName = new SpooledBytes();

    public ValuePourer() {}

    /** Pours the current key's unread value, from {@link ValueSink#begin} to {@link ValueSink#end}. */
    public void pour(RecordDecoder key, ValueSink sink) throws IOException {
        ValueType type = key.type();
        sink.begin(type);
        switch (type) {
            case STRING, JSON -> sink.string(key.value().string());
            case LIST, SET, SORTED_SET, HASH, ARRAY -> pourElements(type, key.elements(), sink);
            case PATH_HASH -> pourPaths(key.elements(), sink);
            case STREAM -> pourStream(key.value().stream(), sink);
            default -> key.copyValueTo(sink.stored(key.storedType()));
        }
        sink.end();
    }

    private static void pourElements(ValueType type, Elements elements, ValueSink sink) throws IOException {
        while (elements.next()) {
            pourElement(type, elements, sink);
        }
        if (type == ValueType.ARRAY && elements.insertIndex() != -1) {
            sink.insertIndex(elements.insertIndex());
        }
    }

    /** Pours the one element that a cursor over a list, set, sorted set, hash or array is on. */
    public static void pourElement(ValueType type, Elements element, ValueSink sink) throws IOException {
        switch (type) {
            case SORTED_SET -> sink.scored(element.member(), element.score(), element.expiresAtMillis());
            case HASH -> sink.field(element.member(), element.value(), element.expiresAtMillis());
            case ARRAY -> sink.indexed(element.index(), element.value());
            default -> sink.member(element.member(), element.expiresAtMillis());
        }
    }

    private void pourPaths(Elements rows, ValueSink sink) throws IOException {
        for (boolean hasRow = rows.next(); hasRow; sink.endPath(outerName)) {
            outerName.set(rows.path());
            long pathOffset = rows.path().fileOffset();
            for (; hasRow && rows.path().fileOffset() == pathOffset; hasRow = rows.next()) {
                sink.field(rows.member(), rows.value(), KeyHeader.NO_EXPIRY);
            }
        }
    }

    private void pourStream(StreamDecoder in, ValueSink sink) throws IOException {

        for (long left = in.expect(StreamField.NODE_COUNT).number(); left > 0; left--) {
            pourNode(in.expect(StreamField.NODE_ID).expect(StreamField.NODE).entries(), sink);
        }
        pourAfterLength(in.expect(StreamField.LENGTH), sink);
    }

    /** Pours all that a stream holds besides its entries. The decoder has just read {@link StreamField#LENGTH}. */
    public void pourAfterLength(StreamDecoder in, ValueSink sink) throws IOException {
        sink.generation(in.generation());
        sink.lastId(in.expect(StreamField.LAST_ID).id());
        if (in.has(StreamField.ENTRIES_ADDED)) {
            sink.counters(
                    in.expect(StreamField.FIRST_ID).id(),
                    in.expect(StreamField.MAX_DELETED_ID).id(),
                    in.expect(StreamField.ENTRIES_ADDED).number());
        }
        for (long left = in.expect(StreamField.GROUP_COUNT).number(); left > 0; left--) {
            pourGroup(in, sink);
        }
        if (in.has(StreamField.PRODUCER_COUNT)) {
            pourIdempotency(in, sink);
        }
    }

    /** Pours the live entries of one node of a stream. */
    public static void pourNode(StreamNode node, ValueSink sink) throws IOException {
        while (node.nextEntry()) {
            if (!node.isDeleted()) {
                while (node.nextField()) {
                    sink.field(node.field(), node.value(), KeyHeader.NO_EXPIRY);
                }
                sink.endEntry(node.millis(), node.sequence());
            }
        }
    }

    private void pourGroup(StreamDecoder in, ValueSink sink) throws IOException {
        outerName.set(in.expect(StreamField.GROUP_NAME).string());
        StreamId lastId = in.expect(StreamField.GROUP_LAST_ID).id();
        long entriesRead = in.has(StreamField.GROUP_ENTRIES_READ)
                ? in.expect(StreamField.GROUP_ENTRIES_READ).number()
                : ValueSink.NOT_GIVEN;
        for (long left = in.expect(StreamField.PENDING_COUNT).number(); left > 0; left--) {
            sink.pending(
                    in.expect(StreamField.PENDING_ID).millis(),
                    in.sequence(),
                    in.expect(StreamField.PENDING_DELIVERED_AT).number(),
                    in.expect(StreamField.PENDING_DELIVERIES).number());
        }
        for (long left = in.expect(StreamField.CONSUMER_COUNT).number(); left > 0; left--) {
            pourConsumer(in, sink);
        }
        for (long left = in.has(StreamField.RELEASED_COUNT)
                        ? in.expect(StreamField.RELEASED_COUNT).number()
                        : 0;
                left > 0;
                left--) {
            sink.released(in.expect(StreamField.RELEASED_ID).millis(), in.sequence());
        }
        sink.endGroup(outerName, lastId, entriesRead);
    }

    private void pourConsumer(StreamDecoder in, ValueSink sink) throws IOException {
        innerName.set(in.expect(StreamField.CONSUMER_NAME).string());
        long seenAt = in.expect(StreamField.CONSUMER_SEEN_AT).number();
        long activeAt = in.has(StreamField.CONSUMER_ACTIVE_AT)
                ? in.expect(StreamField.CONSUMER_ACTIVE_AT).number()
                : ValueSink.NOT_GIVEN;
        for (long left = in.expect(StreamField.OWNED_COUNT).number(); left > 0; left--) {
            sink.owned(in.expect(StreamField.OWNED_ID).millis(), in.sequence());
        }
        sink.endConsumer(innerName, seenAt, activeAt);
    }

    private void pourIdempotency(StreamDecoder in, ValueSink sink) throws IOException {
        long windowSeconds = in.expect(StreamField.IDEMPOTENCY_WINDOW_SECONDS).number();
        long maxEntries = in.expect(StreamField.IDEMPOTENCY_MAX_ENTRIES).number();
        for (long producers = in.expect(StreamField.PRODUCER_COUNT).number(); producers > 0; producers--) {
            outerName.set(in.expect(StreamField.PRODUCER_NAME).string());
            for (long messages = in.expect(StreamField.MESSAGE_COUNT).number(); messages > 0; messages--) {
                innerName.set(in.expect(StreamField.MESSAGE_NAME).string());
                sink.message(innerName, in.expect(StreamField.MESSAGE_ID).millis(), in.sequence());
            }
            sink.endProducer(outerName);
        }
        sink.idempotency(
                windowSeconds,
                maxEntries,
                in.expect(StreamField.MESSAGES_ADDED).number(),
                in.expect(StreamField.MESSAGES_REPEATED).number());
    }

    @Override
    public void close() throws IOException {
        try (outerName) {
            innerName.close();
        }
    }
}
