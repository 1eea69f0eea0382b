package io.rdbkit.converter.encode;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.io.OutputStream;

/** Passes every call on to another sink. A subclass overrides those that it changes, checks or drops. */
public abstract class ForwardingSink implements ValueSink {
    private final ValueSink next;

    protected ForwardingSink(ValueSink next) {
        this.next = next;
    }

    @Override
    public void begin(ValueType type) throws IOException {
        next.begin(type);
    }

    @Override
    public void string(ByteView value) throws IOException {
        next.string(value);
    }

    @Override
    public void member(ByteView member, long expiresAtMillis) throws IOException {
        next.member(member, expiresAtMillis);
    }

    @Override
    public void scored(ByteView member, double score, long expiresAtMillis) throws IOException {
        next.scored(member, score, expiresAtMillis);
    }

    @Override
    public void field(ByteView field, ByteView value, long expiresAtMillis) throws IOException {
        next.field(field, value, expiresAtMillis);
    }

    @Override
    public void endPath(ByteView path) throws IOException {
        next.endPath(path);
    }

    @Override
    public void indexed(long index, ByteView value) throws IOException {
        next.indexed(index, value);
    }

    @Override
    public void insertIndex(long index) throws IOException {
        next.insertIndex(index);
    }

    @Override
    public void endEntry(long millis, long sequence) throws IOException {
        next.endEntry(millis, sequence);
    }

    @Override
    public void lastId(StreamId id) throws IOException {
        next.lastId(id);
    }

    @Override
    public void counters(StreamId firstId, StreamId maxDeletedId, long entriesAdded) throws IOException {
        next.counters(firstId, maxDeletedId, entriesAdded);
    }

    @Override
    public void generation(int atLeast) throws IOException {
        next.generation(atLeast);
    }

    @Override
    public void pending(long millis, long sequence, long deliveredAtMillis, long deliveryCount) throws IOException {
        next.pending(millis, sequence, deliveredAtMillis, deliveryCount);
    }

    @Override
    public void owned(long millis, long sequence) throws IOException {
        next.owned(millis, sequence);
    }

    @Override
    public void endConsumer(ByteView name, long seenAtMillis, long activeAtMillis) throws IOException {
        next.endConsumer(name, seenAtMillis, activeAtMillis);
    }

    @Override
    public void released(long millis, long sequence) throws IOException {
        next.released(millis, sequence);
    }

    @Override
    public void endGroup(ByteView name, StreamId lastId, long entriesRead) throws IOException {
        next.endGroup(name, lastId, entriesRead);
    }

    @Override
    public void message(ByteView name, long millis, long sequence) throws IOException {
        next.message(name, millis, sequence);
    }

    @Override
    public void endProducer(ByteView name) throws IOException {
        next.endProducer(name);
    }

    @Override
    public void idempotency(long windowSeconds, long maxEntries, long addedCount, long repeatedCount)
            throws IOException {
        next.idempotency(windowSeconds, maxEntries, addedCount, repeatedCount);
    }

    @Override
    public OutputStream stored(StoredType form) throws IOException {
        return next.stored(form);
    }

    @Override
    public void end() throws IOException {
        next.end();
    }
}
