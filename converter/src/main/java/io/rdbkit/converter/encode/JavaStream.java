package io.rdbkit.converter.encode;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.StreamWriter;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ConsumerGroup;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.StreamConsumer;
import io.rdbkit.reader.StreamCounters;
import io.rdbkit.reader.StreamCursor;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.StreamIdempotency;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Passes one stream from the public {@link StreamWriter} to the sink. A caller names an entry, a group or a consumer
 * before its parts and the sink wants it after them, so each waits here until the next one starts.
 */
final class JavaStream implements StreamWriter {
    private record Group(Bytes name, StreamId lastId, OptionalLong entriesRead) {}

    private final JavaValue owner;
    private final long serial;
    private final ValueSink sink;
    private @Nullable StreamId entry;
    private @Nullable Group group;
    private @Nullable StreamConsumer consumer;
    private boolean hasIdempotency;

    JavaStream(JavaValue owner, long serial) {
        this.owner = owner;
        this.serial = serial;
        sink = owner.sink;
    }

    @Override
    public StreamWriter entry(StreamId id) throws IOException {
        return run(() -> {
            endEntry();
            entry = requireNonNull(id);
        });
    }

    @Override
    public StreamWriter field(Bytes field, Bytes value) throws IOException {
        return run(() -> {
            require(entry != null, "a field needs an entry");
            sink.field(JavaValue.view(field), JavaValue.view(value), KeyHeader.NO_EXPIRY);
        });
    }

    @Override
    public StreamWriter copyEntry(StreamCursor cursor) throws IOException {
        return run(() -> {
            endEntry();
            entry = cursor.id();
            while (cursor.nextField()) {
                sink.field(cursor.field(), cursor.value(), KeyHeader.NO_EXPIRY);
            }
        });
    }

    @Override
    public StreamWriter lastId(StreamId id) throws IOException {
        return run(() -> sink.lastId(requireNonNull(id)));
    }

    @Override
    public StreamWriter counters(StreamCounters counters) throws IOException {
        return run(() -> sink.counters(counters.firstId(), counters.maxDeletedId(), counters.entriesAdded()));
    }

    @Override
    public StreamWriter group(Bytes name, StreamId lastId, OptionalLong entriesRead) throws IOException {
        return run(() -> {
            endGroup();
            group = new Group(name, lastId, entriesRead);
        });
    }

    @Override
    public StreamWriter consumer(StreamConsumer next) throws IOException {
        return run(() -> {
            require(group != null, "a consumer needs a group");
            endConsumer();
            consumer = requireNonNull(next);
        });
    }

    @Override
    public StreamWriter pending(StreamId id, long deliveredAtMillis, long deliveryCount) throws IOException {
        return run(() -> {
            require(consumer != null, "a pending entry needs a consumer");
            sink.pending(id.millis(), id.sequence(), deliveredAtMillis, deliveryCount);
            sink.owned(id.millis(), id.sequence());
        });
    }

    @Override
    public StreamWriter released(StreamId id, long deliveredAtMillis, long deliveryCount) throws IOException {
        return run(() -> {
            require(group != null, "a released entry needs a group");
            sink.pending(id.millis(), id.sequence(), deliveredAtMillis, deliveryCount);
            sink.released(id.millis(), id.sequence());
        });
    }

    @Override
    public StreamWriter copyGroup(ConsumerGroup whole) throws IOException {
        group(whole.name(), whole.lastId(), whole.entriesRead());
        return run(() -> {
            Map<Optional<Bytes>, List<StreamId>> held = new HashMap<>();
            for (ConsumerGroup.Pending pending : whole.pending()) {
                StreamId id = pending.id();
                sink.pending(id.millis(), id.sequence(), pending.deliveredAtMillis(), pending.deliveryCount());
                held.computeIfAbsent(pending.consumer(), name -> new ArrayList<>())
                        .add(id);
            }
            for (StreamConsumer each : whole.consumerDetails()) {
                for (StreamId id : held.getOrDefault(Optional.of(each.name()), List.of())) {
                    sink.owned(id.millis(), id.sequence());
                }
                consumer = each;
                endConsumer();
            }
            for (StreamId id : whole.released()) {
                sink.released(id.millis(), id.sequence());
            }
        });
    }

    @Override
    public StreamWriter idempotency(StreamIdempotency given) throws IOException {
        return run(() -> {
            require(!hasIdempotency, "idempotency is given once");
            hasIdempotency = true;
            for (Map.Entry<Bytes, Map<Bytes, StreamId>> producer :
                    given.producers().entrySet()) {
                for (Map.Entry<Bytes, StreamId> message : producer.getValue().entrySet()) {
                    StreamId id = message.getValue();
                    sink.message(JavaValue.view(message.getKey()), id.millis(), id.sequence());
                }
                sink.endProducer(JavaValue.view(producer.getKey()));
            }
            sink.idempotency(given.windowSeconds(), given.maxEntries(), given.addedCount(), given.repeatedCount());
        });
    }

    void end() throws IOException {
        endEntry();
        endGroup();
        sink.end();
    }

    private void endEntry() throws IOException {
        if (entry != null) {
            sink.endEntry(entry.millis(), entry.sequence());
            entry = null;
        }
    }

    private void endConsumer() throws IOException {
        if (consumer != null) {
            long activeAt = consumer.activeAtMillis().orElse(ValueSink.NOT_GIVEN);
            sink.endConsumer(JavaValue.view(consumer.name()), consumer.seenAtMillis(), activeAt);
            consumer = null;
        }
    }

    private void endGroup() throws IOException {
        endConsumer();
        if (group != null) {
            sink.endGroup(JavaValue.view(group.name), group.lastId, group.entriesRead.orElse(ValueSink.NOT_GIVEN));
            group = null;
        }
    }

    private StreamWriter run(JavaValue.Step step) throws IOException {
        owner.run(serial, step);
        return this;
    }

    private static void require(boolean holds, String rule) {
        if (!holds) {
            throw new IllegalStateException(rule);
        }
    }
}
