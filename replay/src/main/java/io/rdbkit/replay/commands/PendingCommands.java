package io.rdbkit.replay.commands;

import io.rdbkit.reader.StreamId;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.StreamGroup;
import io.rdbkit.replay.value.StreamValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A group's pending entries. A server logs each delivery, by whatever command, as an {@code XCLAIM} that gives all. */
final class PendingCommands {
    private static final long NOT_GIVEN = -1;

    /** Why a consumer gives an entry back, which says what becomes of its count of deliveries. */
    private enum Failure {
        SILENT,
        FAIL,
        FATAL;

        long countAfter(long count) {
            return this == SILENT ? Math.max(count - 1, 0) : this == FAIL ? count : Long.MAX_VALUE;
        }
    }

    private PendingCommands() {}

    static void claim(Call call) throws IOException {
        StreamValue stream = StreamEntryCommands.existing(call, call.next());
        StreamGroup group = ConsumerGroupCommands.existing(stream, call.next());
        Slice consumerName = call.next();
        if (call.nextInteger() > 0) {
            throw CommandError.unreplayable("an idle time, which depends on the server's clock");
        }
        List<StreamId> ids = new ArrayList<>();
        while (call.hasNext() && StreamIds.parse(call.peek()) != null) {
            ids.add(StreamIds.next(call));
        }
        long deliveredAtMillis = call.nowMillis();
        long count = NOT_GIVEN;
        int countStep = 1;
        boolean isForced = false;
        while (call.hasNext()) {
            if (call.take("TIME")) {
                deliveredAtMillis = call.nextCount();
            } else if (call.take("IDLE")) {
                deliveredAtMillis = Math.max(0, call.nowMillis() - call.nextCount());
            } else if (call.take("RETRYCOUNT")) {
                count = call.nextInteger();
            } else if (call.take("LASTID")) {
                StreamId lastId = StreamIds.next(call);
                group.lastId = lastId.compareTo(group.lastId) > 0 ? lastId : group.lastId;
            } else if (call.take("FORCE")) {
                isForced = true;
            } else if (call.take("JUSTID")) {
                countStep = 0;
            } else {
                throw call.unknownOption();
            }
        }
        call.clock().observe(deliveredAtMillis);
        // Earlier releases see a consumer only when it gets an entry.
        if (call.server().isAtLeast(7, 2)) {
            group.consumer(consumerName, call.nowMillis()).seenAtMillis = call.nowMillis();
        }
        for (StreamId id : ids) {
            boolean exists = stream.entries.contains(id);
            if (!exists && call.server().isAtLeast(7, 0)) {
                group.acknowledge(id); // This is how a server logs that it has dropped a deleted entry.
            } else if (group.isPending(id) || (exists && isForced)) {
                long oldCount = group.isPending(id) ? group.delivery(id).count : 1;
                group.delivery(id).count = count >= 0 ? count : Math.max(oldCount, oldCount + countStep);
                group.delivery(id).atMillis = deliveredAtMillis;
                StreamGroup.Consumer consumer = group.consumer(consumerName, call.nowMillis());
                consumer.seenAtMillis = call.nowMillis();
                consumer.activeAtMillis = call.nowMillis();
                group.assign(id, consumer);
            }
        }
    }

    static void acknowledge(Call call) throws IOException {
        StreamValue stream = call.database().find(call.next(), StreamValue.class);
        StreamGroup group = stream == null ? null : stream.groups.get(call.next());
        if (group != null) {
            StreamIds.next(call, call.remaining()).forEach(group::acknowledge);
        }
    }

    static void acknowledgeAndRemove(Call call) throws IOException {
        StreamValue stream = call.database().find(call.next(), StreamValue.class);
        Slice groupName = call.next();
        DeletePolicy.Request request = DeletePolicy.Request.read(call);
        StreamGroup group = stream == null ? null : stream.groups.get(groupName);
        for (StreamId id : request.ids()) {
            if (stream != null && group != null && group.acknowledge(id)) {
                request.policy().delete(stream, id);
            }
        }
    }

    static void release(Call call) throws IOException {
        StreamValue stream = StreamEntryCommands.existing(call, call.next());
        StreamGroup group = ConsumerGroupCommands.existing(stream, call.next());
        Failure failure = call.nextWord(Failure.values());
        List<StreamId> ids = List.of();
        long count = NOT_GIVEN;
        boolean isForced = false;
        while (call.hasNext()) {
            if (call.take("IDS")) {
                ids = StreamIds.next(call, call.nextCount());
            } else if (call.take("RETRYCOUNT")) {
                count = call.nextCount();
            } else if (call.take("FORCE")) {
                isForced = true;
            } else {
                throw call.unknownOption();
            }
        }
        for (StreamId id : ids) {
            if (group.isPending(id) || (isForced && stream.entries.contains(id))) {
                StreamGroup.Delivery delivery = group.delivery(id);
                delivery.count = count >= 0 ? count : failure.countAfter(delivery.count);
                delivery.atMillis = 0;
                group.assign(id, null);
            }
        }
    }
}
