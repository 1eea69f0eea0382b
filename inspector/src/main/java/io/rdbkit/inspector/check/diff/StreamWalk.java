package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Takes a stream apart into items. Its nodes and its deleted entries leave no trace. */
final class StreamWalk {
    private static final int MAX_KEPT_NAME = 1024;

    private final View view;
    private final Items items;
    private final KeyedHash hash;

    /** The group or producer that the next fields belong to. */
    private final RdbString owner = new RdbString();

    private final RdbString consumer = new RdbString();
    private boolean isHeir;

    StreamWalk(View view, Items items, KeyedHash hash) {
        this.view = view;
        this.items = items;
        this.hash = hash.fork();
    }

    /** Returns the number of entries. */
    long walk(StreamDecoder in) throws IOException {
        long count = 0;
        for (StreamField field; (field = in.next()) != StreamField.END; ) {
            if (field == StreamField.NODE) {
                count += walkEntries(in.entries());
            } else {
                walkField(field, in);
            }
        }
        return count;
    }

    private long walkEntries(StreamNode node) throws IOException {
        while (node.nextEntry()) {
            if (!node.isDeleted()) {
                items.begin(Part.ENTRY).name(node.millis()).name(node.sequence());
                while (node.nextField()) {
                    items.content(node.field()).content(node.value());
                }
                items.end();
            }
        }
        return node.liveCount();
    }

    private void walkField(StreamField field, StreamDecoder in) throws IOException {
        switch (field) {
            case LAST_ID -> endWithId(items.begin(Part.LAST_ID), in);
            case FIRST_ID -> endWithId(items.begin(Part.FIRST_ID), in);
            case MAX_DELETED_ID -> endWithId(items.begin(Part.MAX_DELETED_ID), in);
            case ENTRIES_ADDED ->
                items.begin(Part.ENTRIES_ADDED).content(in.number()).end();
            case GROUP_NAME, PRODUCER_NAME -> keep(in.string(), owner);
            case GROUP_LAST_ID -> endWithId(items.begin(Part.GROUP).name(owner), in);
            case GROUP_ENTRIES_READ ->
                items.begin(Part.ENTRIES_READ).name(owner).content(in.number()).end();
            case PENDING_ID ->
                items.begin(Part.PENDING).name(owner).name(in.millis()).name(in.sequence());
            case PENDING_DELIVERED_AT -> items.content(in.number());
            case PENDING_DELIVERIES -> items.content(in.number()).end();
            case CONSUMER_NAME -> keep(in.string(), consumer);
            case CONSUMER_SEEN_AT, CONSUMER_ACTIVE_AT, OWNED_ID -> walkConsumer(field, in);
            case IDEMPOTENCY_WINDOW_SECONDS -> walkSetting(Part.IDEMPOTENCY_WINDOW, in.number());
            case IDEMPOTENCY_MAX_ENTRIES -> walkSetting(Part.IDEMPOTENCY_LIMIT, in.number());
            case MESSAGE_ID -> {
                if (view.includes(LossKind.STREAM_IDEMPOTENCY)) {
                    endWithId(items.begin(Part.MESSAGE).name(owner).name(in.string()), in);
                }
            }
            case MESSAGES_ADDED ->
                items.begin(Part.MESSAGES_ADDED).content(in.number()).end();
            case MESSAGES_REPEATED ->
                items.begin(Part.MESSAGES_REPEATED).content(in.number()).end();
            default -> {} // Counts follow from the items, and a released entry is a pending one with no owner.
        }
    }

    private void walkConsumer(StreamField field, StreamDecoder in) throws IOException {
        if (field == StreamField.CONSUMER_SEEN_AT) {
            isHeir = view.isHeir(consumer, in.number());
        }
        if (isHeir) {
            return;
        }
        if (field == StreamField.OWNED_ID) {
            items.begin(Part.OWNER)
                    .name(owner)
                    .name(in.millis())
                    .name(in.sequence())
                    .content(consumer)
                    .end();
        } else {
            Part part = field == StreamField.CONSUMER_SEEN_AT ? Part.CONSUMER : Part.ACTIVE_AT;
            items.begin(part).name(owner).name(consumer).content(in.number()).end();
        }
    }

    private void walkSetting(Part part, long value) throws IOException {
        if (value != StreamField.DEFAULT_IDEMPOTENCY_SETTING && view.includes(LossKind.STREAM_IDEMPOTENCY)) {
            items.begin(part).content(value).end();
        }
    }

    private static void endWithId(Items item, StreamDecoder in) throws IOException {
        item.content(in.millis()).content(in.sequence()).end();
    }

    /** Copies a name that later items repeat. A huge one is stood for by its start and its hash. */
    private void keep(RdbString name, RdbString copy) throws IOException {
        byte[] bytes = name.open().readNBytes(MAX_KEPT_NAME);
        if (name.length() > MAX_KEPT_NAME) {
            hash.begin().add(name).end();
            bytes = ByteBuffer.allocate(MAX_KEPT_NAME + 2 * Long.BYTES)
                    .put(bytes)
                    .putLong(hash.high())
                    .putLong(hash.low())
                    .array();
        }
        copy.set(bytes, 0, bytes.length);
    }
}
