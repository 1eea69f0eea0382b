package io.rdbkit.replay.commands;

import io.rdbkit.reader.StreamId;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.StreamGroup;
import io.rdbkit.replay.value.StreamValue;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** {@code XGROUP}: a stream's groups, their positions and their consumers. */
final class ConsumerGroupCommands {
    private enum Action {
        CREATE,
        SETID,
        DESTROY,
        CREATECONSUMER,
        DELCONSUMER
    }

    private ConsumerGroupCommands() {}

    static void manage(Call call) throws IOException {
        Action action = call.nextWord(Action.values());
        Slice key = call.next();
        Slice name = call.next();
        switch (action) {
            case CREATE, SETID -> place(call, key, name, action == Action.CREATE);
            case DESTROY -> StreamEntryCommands.existing(call, key).groups.remove(name);
            case CREATECONSUMER ->
                existing(StreamEntryCommands.existing(call, key), name).consumer(call.next(), call.nowMillis());
            case DELCONSUMER ->
                existing(StreamEntryCommands.existing(call, key), name).removeConsumer(call.next());
        }
        call.expectEnd();
    }

    private static void place(Call call, Slice key, Slice name, boolean isNew) throws IOException {
        StreamId lastId = readPosition(call);
        boolean makesStream = false;
        long entriesRead = StreamGroup.UNKNOWN;
        while (call.hasNext()) {
            if (isNew && call.take("MKSTREAM")) {
                makesStream = true;
            } else if (call.take("ENTRIESREAD")) {
                entriesRead = call.nextIntegerIn(StreamGroup.UNKNOWN, Long.MAX_VALUE);
            } else {
                throw call.unknownOption();
            }
        }
        StreamValue stream = makesStream
                ? call.database().findOrAdd(key, StreamValue.class, StreamValue::new)
                : StreamEntryCommands.existing(call, key);
        if (isNew && stream.groups.putIfAbsent(name.copy(), new StreamGroup()) != null) {
            throw CommandError.failed("the group exists already");
        }
        StreamGroup group = existing(stream, name);
        group.lastId = lastId == null ? stream.lastId : lastId;
        // Earlier releases, and Valkey, let a group have read more entries than were added.
        group.entriesRead = call.isFromRedis(8, 4) ? Math.min(entriesRead, stream.entriesAdded) : entriesRead;
    }

    /** Null stands for the stream's last ID. */
    private static @Nullable StreamId readPosition(Call call) {
        if (call.take("$")) {
            return null;
        }
        return call.take("-") ? StreamValue.ZERO : call.take("+") ? new StreamId(-1, -1) : StreamIds.next(call);
    }

    static StreamGroup existing(StreamValue stream, Slice name) {
        StreamGroup group = stream.groups.get(name);
        if (group == null) {
            throw CommandError.failed("there is no such group");
        }
        return group;
    }
}
