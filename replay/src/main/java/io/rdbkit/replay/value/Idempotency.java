package io.rdbkit.replay.value;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.decode.StreamField;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** What a stream remembers of each producer's latest messages, so that none is added twice. */
public final class Idempotency {
    long windowSeconds = StreamField.DEFAULT_IDEMPOTENCY_SETTING;
    long maxMessages = StreamField.DEFAULT_IDEMPOTENCY_SETTING;
    long addedCount;
    long repeatedCount;

    /** For each producer, its messages from the oldest, and the entries that they became. */
    final Map<Slice, Map<Slice, StreamId>> producers = new TreeMap<>();

    Idempotency() {}

    public long windowSeconds() {
        return windowSeconds;
    }

    public long maxMessages() {
        return maxMessages;
    }

    /** A change of either setting makes a server forget every message. */
    public void configure(long newWindowSeconds, long newMaxMessages) {
        if (newWindowSeconds != windowSeconds || newMaxMessages != maxMessages) {
            producers.clear();
        }
        windowSeconds = newWindowSeconds;
        maxMessages = newMaxMessages;
    }

    public boolean knows(Slice producer, Slice message) {
        return producers.getOrDefault(producer, Map.of()).containsKey(message);
    }

    public void countRepeat() {
        repeatedCount++;
    }

    public void remember(Slice producer, Slice message, StreamId id) {
        Map<Slice, StreamId> messages = producers.computeIfAbsent(producer.copy(), unused -> new LinkedHashMap<>());
        messages.remove(message);
        messages.put(message.copy(), id);
        if (messages.size() > maxMessages) {
            messages.remove(messages.keySet().iterator().next());
        }
        addedCount++;
    }

    void pourInto(ValueSink sink) throws IOException {
        for (Map.Entry<Slice, Map<Slice, StreamId>> producer : producers.entrySet()) {
            for (Map.Entry<Slice, StreamId> message : producer.getValue().entrySet()) {
                sink.message(
                        message.getKey(),
                        message.getValue().millis(),
                        message.getValue().sequence());
            }
            sink.endProducer(producer.getKey());
        }
        sink.idempotency(windowSeconds, maxMessages, addedCount, repeatedCount);
    }
}
