package io.rdbkit.reader.decode;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ConsumerGroup;
import io.rdbkit.reader.StreamConsumer;
import io.rdbkit.reader.StreamCounters;
import io.rdbkit.reader.StreamCursor;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.StreamIdempotency;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The public view of a stream: its live entries, then its groups as whole objects. */
final class StreamWalk implements StreamCursor {
    private record Group(
            @Override Bytes name,
            @Override StreamId lastId,
            @Override OptionalLong entriesRead,
            @Override List<StreamConsumer> consumerDetails,
            @Override List<Pending> pending,
            @Override List<StreamId> released)
            implements ConsumerGroup {
        @Override
        public List<Bytes> consumers() {
            return consumerDetails.stream().map(StreamConsumer::name).toList();
        }
    }

    private record Delivery(
            @Override StreamId id,
            @Override Optional<Bytes> consumer,
            @Override long deliveredAtMillis,
            @Override long deliveryCount)
            implements ConsumerGroup.Pending {}

    private final StreamDecoder decoder;
    private @Nullable StreamNode node;
    private @Nullable StreamId lastId;
    private @Nullable StreamCounters counters;
    private @Nullable List<ConsumerGroup> groups;
    private @Nullable StreamIdempotency idempotency;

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
    public Optional<StreamCounters> readCounters() throws IOException {
        readLastId();
        if (counters == null && decoder.has(StreamField.ENTRIES_ADDED)) {
            counters = new StreamCounters(
                    id(StreamField.FIRST_ID), id(StreamField.MAX_DELETED_ID), number(StreamField.ENTRIES_ADDED));
        }
        return Optional.ofNullable(counters);
    }

    @Override
    public List<ConsumerGroup> readGroups() throws IOException {
        if (groups == null) {
            readCounters();
            List<ConsumerGroup> read = new ArrayList<>();
            for (long left = number(StreamField.GROUP_COUNT); left > 0; left--) {
                read.add(readGroup());
            }
            groups = List.copyOf(read);
        }
        return groups;
    }

    private ConsumerGroup readGroup() throws IOException {
        Bytes name = name(StreamField.GROUP_NAME);
        StreamId groupLastId = id(StreamField.GROUP_LAST_ID);
        OptionalLong entriesRead = optional(StreamField.GROUP_ENTRIES_READ);
        Map<StreamId, Delivery> pending = new LinkedHashMap<>();
        for (long left = number(StreamField.PENDING_COUNT); left > 0; left--) {
            StreamId id = id(StreamField.PENDING_ID);
            long deliveredAt = number(StreamField.PENDING_DELIVERED_AT);
            pending.put(id, new Delivery(id, Optional.empty(), deliveredAt, number(StreamField.PENDING_DELIVERIES)));
        }
        List<StreamConsumer> consumers = new ArrayList<>();
        for (long left = number(StreamField.CONSUMER_COUNT); left > 0; left--) {
            consumers.add(readConsumer(pending));
        }
        List<StreamId> released = new ArrayList<>();
        for (long left = optional(StreamField.RELEASED_COUNT).orElse(0); left > 0; left--) {
            released.add(id(StreamField.RELEASED_ID));
        }
        return new Group(
                name,
                groupLastId,
                entriesRead,
                List.copyOf(consumers),
                List.copyOf(pending.values()),
                List.copyOf(released));
    }

    /** Also puts the consumer's name on the entries that it holds. */
    private StreamConsumer readConsumer(Map<StreamId, Delivery> pending) throws IOException {
        StreamConsumer consumer = new StreamConsumer(
                name(StreamField.CONSUMER_NAME),
                number(StreamField.CONSUMER_SEEN_AT),
                optional(StreamField.CONSUMER_ACTIVE_AT));
        for (long owned = number(StreamField.OWNED_COUNT); owned > 0; owned--) {
            StreamId id = id(StreamField.OWNED_ID);
            Delivery delivery = pending.get(id);
            if (delivery == null) {
                throw decoder.damage("an ID that is pending in the group", id.toString());
            }
            pending.put(
                    id,
                    new Delivery(id, Optional.of(consumer.name()), delivery.deliveredAtMillis, delivery.deliveryCount));
        }
        return consumer;
    }

    @Override
    public Optional<StreamIdempotency> readIdempotency() throws IOException {
        readGroups();
        if (idempotency == null && decoder.has(StreamField.PRODUCER_COUNT)) {
            idempotency = new StreamIdempotency(
                    number(StreamField.IDEMPOTENCY_WINDOW_SECONDS),
                    number(StreamField.IDEMPOTENCY_MAX_ENTRIES),
                    readProducers(),
                    number(StreamField.MESSAGES_ADDED),
                    number(StreamField.MESSAGES_REPEATED));
        }
        return Optional.ofNullable(idempotency);
    }

    private Map<Bytes, Map<Bytes, StreamId>> readProducers() throws IOException {
        Map<Bytes, Map<Bytes, StreamId>> producers = new LinkedHashMap<>();
        for (long left = number(StreamField.PRODUCER_COUNT); left > 0; left--) {
            Map<Bytes, StreamId> messages = new LinkedHashMap<>();
            producers.put(name(StreamField.PRODUCER_NAME), Collections.unmodifiableMap(messages));
            for (long count = number(StreamField.MESSAGE_COUNT); count > 0; count--) {
                messages.put(name(StreamField.MESSAGE_NAME), id(StreamField.MESSAGE_ID));
            }
        }
        return Collections.unmodifiableMap(producers);
    }

    private Bytes name(StreamField field) throws IOException {
        return decoder.expect(field).string().toBytes();
    }

    private StreamId id(StreamField field) throws IOException {
        return decoder.expect(field).id();
    }

    private long number(StreamField field) throws IOException {
        return decoder.expect(field).number();
    }

    private OptionalLong optional(StreamField field) throws IOException {
        return decoder.has(field) ? OptionalLong.of(number(field)) : OptionalLong.empty();
    }
}
