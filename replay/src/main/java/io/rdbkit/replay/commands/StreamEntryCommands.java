package io.rdbkit.replay.commands;

import static java.util.Objects.requireNonNullElse;

import io.rdbkit.reader.StreamId;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.StreamValue;
import java.io.IOException;
import java.util.List;

/** A stream's entries and counters. */
final class StreamEntryCommands {
    private StreamEntryCommands() {}

    static void add(Call call) throws IOException {
        Slice key = call.next();
        StreamTrim trim = new StreamTrim();
        boolean isAllowed = true;
        Slice producer = null;
        Slice message = null;
        StreamId id;
        while ((id = StreamIds.parse(call.peek())) == null
                && !call.peek().latin1().endsWith("*")) {
            if (call.take("NOMKSTREAM")) {
                isAllowed = call.database().contains(key);
            } else if (call.take("IDMPAUTO")) {
                producer = call.next();
            } else if (call.take("IDMP")) {
                producer = call.next();
                message = call.next();
            } else {
                trim.read(call);
            }
        }
        call.next();
        call.expectGroupsOf(2);
        // A server logs the ID that it chose, unless it chose none because the message was a repeat.
        if (id == null && producer == null) {
            throw CommandError.unreplayable("an ID that is left to the server's clock");
        }
        if (id == null) {
            existing(call, key).idempotency().countRepeat();
        } else if (isAllowed) {
            List<Slice> strings = call.rest();
            StreamValue stream = append(call, key, id, strings);
            if (producer != null) {
                Slice name = message == null ? IdempotencyCommands.nameFor(strings) : message;
                stream.idempotency().remember(producer, name, id);
            }
            trim.applyTo(stream);
        }
    }

    private static StreamValue append(Call call, Slice key, StreamId id, List<Slice> strings) throws IOException {
        StreamValue stream = call.database().findOrAdd(key, StreamValue.class, StreamValue::new);
        if (id.compareTo(stream.lastId) <= 0) {
            throw CommandError.failed("the ID is not above the stream's last");
        }
        stream.entries.add(id, strings);
        stream.lastId = id;
        stream.entriesAdded++;
        return stream;
    }

    static void trim(Call call) throws IOException {
        Slice key = call.next();
        StreamTrim trim = new StreamTrim();
        while (call.hasNext()) {
            trim.read(call);
        }
        call.database().change(key, StreamValue.class, trim::applyTo);
    }

    static void remove(Call call) throws IOException {
        Slice key = call.next();
        delete(call, key, new DeletePolicy.Request(DeletePolicy.KEEPREF, StreamIds.next(call, call.remaining())));
    }

    static void removeWithPolicy(Call call) throws IOException {
        delete(call, call.next(), DeletePolicy.Request.read(call));
    }

    private static void delete(Call call, Slice key, DeletePolicy.Request request) throws IOException {
        call.database()
                .change(
                        key,
                        StreamValue.class,
                        stream -> request.ids().forEach(id -> request.policy().delete(stream, id)));
    }

    static void setId(Call call) throws IOException {
        Slice key = call.next();
        StreamId lastId = StreamIds.next(call);
        long entriesAdded = -1;
        StreamId maxDeletedId = StreamValue.ZERO;
        while (call.hasNext()) {
            if (call.take("ENTRIESADDED")) {
                entriesAdded = call.nextCount();
            } else if (call.take("MAXDELETEDID")) {
                maxDeletedId = StreamIds.next(call);
            } else {
                throw call.unknownOption();
            }
        }
        StreamValue stream = existing(call, key);
        if (lastId.compareTo(requireNonNullElse(stream.entries.lastId(), StreamValue.ZERO)) < 0
                || (entriesAdded >= 0 && entriesAdded < stream.entries.size())) {
            throw CommandError.failed("the stream has later or more entries");
        }
        stream.lastId = lastId;
        stream.entriesAdded = entriesAdded < 0 ? stream.entriesAdded : entriesAdded;
        stream.maxDeletedId = maxDeletedId.equals(StreamValue.ZERO) ? stream.maxDeletedId : maxDeletedId;
    }

    static StreamValue existing(Call call, Slice key) throws IOException {
        StreamValue stream = call.database().find(key, StreamValue.class);
        if (stream == null) {
            throw CommandError.noSuchKey();
        }
        return stream;
    }
}
