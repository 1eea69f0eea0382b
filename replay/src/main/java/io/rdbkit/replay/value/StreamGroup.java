package io.rdbkit.replay.value;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.StreamId;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A consumer group: how far it has read, its consumers, and the entries that wait to be acknowledged. */
public final class StreamGroup {
    /** What a server has for a count of entries read that it does not know, and for a consumer never active. */
    public static final long UNKNOWN = -1;

    /** A member of the group. */
    public static final class Consumer {
        public long seenAtMillis;
        public long activeAtMillis = UNKNOWN;
        private final Set<StreamId> owned = new TreeSet<>();

        Consumer() {}
    }

    /** An entry that waits to be acknowledged. */
    public static final class Delivery {
        public long atMillis;
        public long count;
        private @Nullable Consumer owner;

        Delivery() {}
    }

    public StreamId lastId = StreamValue.ZERO;
    public long entriesRead = UNKNOWN;

    private final Map<StreamId, Delivery> pending = new TreeMap<>();
    private final Map<Slice, Consumer> consumers = new TreeMap<>();

    /** The pending entries with no owner, in the order in which they are to be delivered again. */
    private final Set<StreamId> released = new LinkedHashSet<>();

    public StreamGroup() {}

    /** The consumer of this name, who is first seen at this time if new. */
    public Consumer consumer(Slice name, long nowMillis) {
        Consumer consumer = consumers.get(name);
        if (consumer == null) {
            consumer = new Consumer();
            consumer.seenAtMillis = nowMillis;
            consumers.put(name.copy(), consumer);
        }
        return consumer;
    }

    /** Its pending entries go with it. */
    public void removeConsumer(Slice name) {
        Consumer consumer = consumers.remove(name);
        if (consumer != null) {
            consumer.owned.forEach(pending::remove);
        }
    }

    public boolean isPending(StreamId id) {
        return pending.containsKey(id);
    }

    /** The entry's delivery, which is new and has a count of 0 unless it is pending. Follow with {@link #assign}. */
    public Delivery delivery(StreamId id) {
        return pending.computeIfAbsent(id, unused -> new Delivery());
    }

    /** Gives a pending entry to a consumer, or releases it if that is null. */
    public void assign(StreamId id, @Nullable Consumer owner) {
        Delivery delivery = delivery(id);
        holderOf(delivery).remove(id);
        delivery.owner = owner;
        holderOf(delivery).add(id);
    }

    /** Says whether the entry was pending. */
    public boolean acknowledge(StreamId id) {
        Delivery delivery = pending.remove(id);
        if (delivery != null) {
            holderOf(delivery).remove(id);
        }
        return delivery != null;
    }

    private Set<StreamId> holderOf(Delivery delivery) {
        return delivery.owner == null ? released : delivery.owner.owned;
    }

    void pourInto(Slice name, ValueSink sink) throws IOException {
        for (Map.Entry<StreamId, Delivery> entry : pending.entrySet()) {
            StreamId id = entry.getKey();
            sink.pending(id.millis(), id.sequence(), entry.getValue().atMillis, entry.getValue().count);
        }
        for (Map.Entry<Slice, Consumer> entry : consumers.entrySet()) {
            Consumer consumer = entry.getValue();
            for (StreamId id : consumer.owned) {
                sink.owned(id.millis(), id.sequence());
            }
            sink.endConsumer(entry.getKey(), consumer.seenAtMillis, consumer.activeAtMillis);
        }
        for (StreamId id : released) {
            sink.released(id.millis(), id.sequence());
        }
        sink.endGroup(name, lastId, entriesRead);
    }
}
