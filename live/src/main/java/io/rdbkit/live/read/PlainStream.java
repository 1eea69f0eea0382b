package io.rdbkit.live.read;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.live.ServerException;
import io.rdbkit.live.wire.Reply;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.StreamField;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads a stream without {@code DUMP}. Only {@code XINFO STREAM FULL} gives the times of consumers and of deliveries,
 * and it has no pages, so the groups come in one reply. The entries come from {@code XRANGE}.
 */
final class PlainStream {
    private final KeyCalls key;
    private final ValueSink sink;
    private final Tally tally;

    PlainStream(KeyCalls key, ValueSink sink, Tally tally) {
        this.key = key;
        this.sink = sink;
        this.tally = tally;
    }

    void read() throws IOException {
        long mostPending = 0;
        for (Reply group : key.call("XINFO", "GROUPS", key.name()).items()) {
            mostPending = Math.max(mostPending, group.field("pending").number());
        }
        // The count limits the pending entries too. It has room for some that are delivered meanwhile.
        Reply info = key.call("XINFO", "STREAM", key.name(), "FULL", "COUNT", mostPending + PlainValues.PAGE_SIZE);
        StreamId lastId = id(info.field("last-generated-id"));
        sink.begin(ValueType.STREAM);
        sink.lastId(lastId);
        if (info.fields().containsKey("entries-added")) {
            sink.counters(
                    id(info.field("recorded-first-entry-id")),
                    id(info.field("max-deleted-entry-id")),
                    info.field("entries-added").number());
        }
        for (Reply group : info.field("groups").items()) {
            readGroup(group);
        }
        tally.note(ReadNote.UNREADABLE_IDEMPOTENCY, hasIdempotency(info.fields()) ? 1 : 0);
        readEntries(lastId);
        sink.end();
    }

    private void readGroup(Reply group) throws IOException {
        List<Reply> pending = group.field("pending").items();
        if (pending.size() != group.field("pel-count").number()) {
            throw new KeyCalls.ChangedException();
        }
        for (Reply entry : pending) {
            StreamId id = id(entry.item(0));
            sink.pending(
                    id.millis(),
                    id.sequence(),
                    entry.item(2).number(),
                    entry.item(3).number());
        }
        Set<StreamId> owned = new HashSet<>();
        for (Reply consumer : group.field("consumers").items()) {
            for (Reply entry : consumer.field("pending").items()) {
                StreamId id = id(entry.item(0));
                owned.add(id);
                sink.owned(id.millis(), id.sequence());
            }
            Reply activeAt = consumer.fields().get("active-time");
            sink.endConsumer(
                    consumer.field("name").view(),
                    consumer.field("seen-time").number(),
                    activeAt == null ? ValueSink.NOT_GIVEN : activeAt.number());
        }
        for (Reply entry : pending) {
            StreamId id = id(entry.item(0));
            if (!owned.contains(id)) {
                sink.released(id.millis(), id.sequence());
            }
        }
        Reply read = group.fields().get("entries-read");
        sink.endGroup(
                group.field("name").view(),
                id(group.field("last-delivered-id")),
                read == null ? ValueSink.NOT_GIVEN : read.isNil() ? -1 : read.number());
    }

    private static boolean hasIdempotency(Map<String, Reply> info) throws ServerException {
        for (Map.Entry<String, Reply> field : info.entrySet()) {
            String name = field.getKey();
            if (name.matches("(idmp|pids|iids)-.*")
                    && field.getValue().number()
                            != (name.startsWith("idmp") ? StreamField.DEFAULT_IDEMPOTENCY_SETTING : 0)) {
                return true;
            }
        }
        return false;
    }

    /** A page starts with the last one's end, since servers before 6.2 have no range that leaves its start out. */
    private void readEntries(StreamId lastId) throws IOException {
        StreamId done = new StreamId(0, 0);
        for (boolean hasMore = true; hasMore; ) {
            StreamId start = done;
            List<Reply> page = key.call("XRANGE", key.name(), start, lastId, "COUNT", PlainValues.PAGE_SIZE)
                    .items();
            for (Reply entry : page) {
                StreamId id = id(entry.item(0));
                if (id.compareTo(done) > 0) {
                    List<Reply> fields = entry.item(1).rows(2);
                    for (int at = 0; at < fields.size(); at += 2) {
                        sink.field(fields.get(at).view(), fields.get(at + 1).view(), KeyHeader.NO_EXPIRY);
                    }
                    sink.endEntry(id.millis(), id.sequence());
                    done = id;
                }
            }
            hasMore = page.size() == PlainValues.PAGE_SIZE && !done.equals(start);
        }
    }

    private static StreamId id(Reply reply) throws ServerException {
        String[] parts = reply.text().split("-", 2);
        try {
            return new StreamId(
                    Long.parseUnsignedLong(parts[0]), Long.parseUnsignedLong(parts.length < 2 ? "" : parts[1]));
        } catch (NumberFormatException quotesTheText) {
            throw reply.unexpected("a stream's ID");
        }
    }
}
