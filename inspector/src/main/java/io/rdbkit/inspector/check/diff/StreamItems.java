package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.target.StreamCounterRule;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Takes a stream apart into items. Its nodes and its deleted entries leave no trace, unless the view shows those. */
final class StreamItems {
    private static final int MAX_KEPT_NAME = 1024;

    private final View view;
    private final Items items;
    private final KeyedHash hash;

    /** The group or producer that the next fields belong to. */
    private final RdbString owner = new RdbString();

    private final RdbString consumer = new RdbString();
    private final StreamCounterRule counters = new StreamCounterRule();
    private boolean isHeir;
    private long windowSeconds;

    StreamItems(View view, Items items, KeyedHash hash) {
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
            } else if (field == StreamField.LENGTH) {
                counters.correct(field, count);
            } else {
                walkField(field, in);
            }
        }
        return count;
    }

    private long walkEntries(StreamNode node) throws IOException {
        while (node.nextEntry()) {
            if (!node.isDeleted()) {
                items.begin(ItemKind.ENTRY).name(node.millis()).name(node.sequence());
                while (node.nextField()) {
                    items.content(node.field()).content(view.fieldValue(node.field(), node.value()));
                }
                items.end();
            } else if (view.showsHiddenData()) {
                items.begin(ItemKind.DELETED_ENTRY)
                        .name(node.millis())
                        .name(node.sequence())
                        .end();
            }
        }
        return node.liveCount();
    }

    private void walkField(StreamField field, StreamDecoder in) throws IOException {
        switch (field) {
            case LAST_ID -> endWithId(items.begin(ItemKind.LAST_ID), in);
            case FIRST_ID -> endWithId(items.begin(ItemKind.FIRST_ID), in);
            case MAX_DELETED_ID -> endWithId(items.begin(ItemKind.MAX_DELETED_ID), in);
            case ENTRIES_ADDED ->
                items.begin(ItemKind.ENTRIES_ADDED).content(counter(field, in)).end();
            case GROUP_NAME, PRODUCER_NAME -> keep(in.string(), owner);
            case GROUP_LAST_ID -> endWithId(items.begin(ItemKind.GROUP).name(owner), in);
            case GROUP_ENTRIES_READ ->
                items.begin(ItemKind.ENTRIES_READ)
                        .name(owner)
                        .content(counter(field, in))
                        .end();
            case PENDING_ID ->
                items.begin(ItemKind.PENDING).name(owner).name(in.millis()).name(in.sequence());
            case PENDING_DELIVERED_AT -> items.content(in.number());
            case PENDING_DELIVERIES -> items.content(in.number()).end();
            case CONSUMER_NAME -> keep(in.string(), consumer);
            case CONSUMER_SEEN_AT, CONSUMER_ACTIVE_AT, OWNED_ID -> walkConsumer(field, in);
            case IDEMPOTENCY_WINDOW_SECONDS -> {
                windowSeconds = in.number();
                walkSetting(ItemKind.IDEMPOTENCY_WINDOW, windowSeconds);
            }
            case IDEMPOTENCY_MAX_ENTRIES -> walkSetting(ItemKind.IDEMPOTENCY_LIMIT, in.number());
            case MESSAGE_ID -> {
                // A server forgets a message once its entry's ID is older than the window.
                if (view.includes(LossKind.STREAM_IDEMPOTENCY)
                        && view.timing.isAlive(in.millis() + 1000 * windowSeconds)) {
                    endWithId(items.begin(ItemKind.MESSAGE).name(owner).name(in.string()), in);
                }
            }
            case MESSAGES_ADDED ->
                items.begin(ItemKind.MESSAGES_ADDED).content(in.number()).end();
            case MESSAGES_REPEATED ->
                items.begin(ItemKind.MESSAGES_REPEATED).content(in.number()).end();
            default -> {} // Counts follow from the items, and a released entry is a pending one with no owner.
        }
    }

    private long counter(StreamField field, StreamDecoder in) {
        return view.correctsCounters() ? counters.correct(field, in.number()) : in.number();
    }

    private void walkConsumer(StreamField field, StreamDecoder in) throws IOException {
        if (field == StreamField.CONSUMER_SEEN_AT) {
            isHeir = view.isHeir(consumer, in.number());
        }
        if (isHeir) {
            return;
        }
        if (field == StreamField.OWNED_ID) {
            items.begin(ItemKind.OWNER)
                    .name(owner)
                    .name(in.millis())
                    .name(in.sequence())
                    .content(consumer)
                    .end();
        } else {
            ItemKind kind = field == StreamField.CONSUMER_SEEN_AT ? ItemKind.CONSUMER : ItemKind.ACTIVE_AT;
            items.begin(kind).name(owner).name(consumer);
            if (view.comparesConsumerTimes) {
                items.content(in.number());
            }
            items.end();
        }
    }

    private void walkSetting(ItemKind kind, long value) throws IOException {
        if (value != StreamField.DEFAULT_IDEMPOTENCY_SETTING && view.includes(LossKind.STREAM_IDEMPOTENCY)) {
            items.begin(kind).content(value).end();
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
