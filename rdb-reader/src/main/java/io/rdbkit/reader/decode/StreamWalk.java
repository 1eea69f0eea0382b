package io.rdbkit.reader.decode;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ConsumerGroup;
import io.rdbkit.reader.StreamCursor;
import io.rdbkit.reader.StreamId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The public view of a stream: its live entries, then its groups as whole objects. */
final class StreamWalk implements StreamCursor {
    private record Group(
            @Override Bytes name,
            @Override StreamId lastId,
            @Override List<Bytes> consumers,
            @Override List<Pending> pending)
            implements ConsumerGroup {}

    private record Delivery(
            @Override StreamId id,
            @Override Optional<Bytes> consumer,
            @Override long deliveredAtMillis,
            @Override long deliveryCount)
            implements ConsumerGroup.Pending {}

    private final StreamDecoder decoder;
    private @Nullable StreamNode node;
    private @Nullable StreamId lastId;
    private @Nullable List<ConsumerGroup> groups;

    StreamWalk(StreamDecoder decoder) {
        this.decoder = decoder;
    }

    @Override
    public boolean nextEntry() throws IOException {
        while (lastId == null) {
            while (node != null && node.nextEntry()) {
                if (!node.isDeleted()) {
                    return true;
                }
            }
            node = advance() == StreamField.NODE ? decoder.entries() : null;
        }
        return false;
    }

    private StreamField advance() throws IOException {
        StreamField field = decoder.next();
        if (field == StreamField.LAST_ID) {
            lastId = decoder.id();
        }
        return field;
    }

    private StreamNode entry() {
        if (node == null) {
            throw new IllegalStateException("not on an entry; call nextEntry() first");
        }
        return node;
    }

    @Override
    public StreamId id() {
        return new StreamId(entry().millis(), entry().sequence());
    }

    @Override
    public boolean nextField() throws IOException {
        return entry().nextField();
    }

    @Override
    public ByteView field() {
        return entry().field();
    }

    @Override
    public ByteView value() {
        return entry().value();
    }

    @Override
    public StreamId readLastId() throws IOException {
        node = null;
        while (lastId == null) {
            advance();
        }
        return lastId;
    }

    @Override
    public List<ConsumerGroup> readGroups() throws IOException {
        if (groups == null) {
            readLastId();
            List<ConsumerGroup> read = new ArrayList<>();
            for (long left = skipTo(StreamField.GROUP_COUNT).number(); left > 0; left--) {
                read.add(readGroup());
            }
            groups = List.copyOf(read);
        }
        return groups;
    }

    private ConsumerGroup readGroup() throws IOException {
        Bytes name = skipTo(StreamField.GROUP_NAME).string().toBytes();
        StreamId groupLastId = skipTo(StreamField.GROUP_LAST_ID).id();
        Map<StreamId, Delivery> pending = new LinkedHashMap<>();
        for (long left = skipTo(StreamField.PENDING_COUNT).number(); left > 0; left--) {
            StreamId id = skipTo(StreamField.PENDING_ID).id();
            long deliveredAt = skipTo(StreamField.PENDING_DELIVERED_AT).number();
            pending.put(
                    id,
                    new Delivery(
                            id,
                            Optional.empty(),
                            deliveredAt,
                            skipTo(StreamField.PENDING_DELIVERIES).number()));
        }
        List<Bytes> consumers = new ArrayList<>();
        for (long left = skipTo(StreamField.CONSUMER_COUNT).number(); left > 0; left--) {
            Bytes consumer = skipTo(StreamField.CONSUMER_NAME).string().toBytes();
            consumers.add(consumer);
            for (long owned = skipTo(StreamField.OWNED_COUNT).number(); owned > 0; owned--) {
                StreamId id = skipTo(StreamField.OWNED_ID).id();
                Delivery delivery = pending.get(id);
                if (delivery == null) {
                    throw decoder.damage("an ID that is pending in the group", id.toString());
                }
                pending.put(
                        id,
                        new Delivery(id, Optional.of(consumer), delivery.deliveredAtMillis, delivery.deliveryCount));
            }
        }
        return new Group(name, groupLastId, List.copyOf(consumers), List.copyOf(pending.values()));
    }

    private StreamDecoder skipTo(StreamField wanted) throws IOException {
        StreamField field;
        do {
            field = decoder.next();
        } while (field != wanted);
        return decoder;
    }
}
