package io.rdbkit.replay.commands;

import io.rdbkit.reader.StreamId;
import io.rdbkit.replay.value.StreamGroup;
import io.rdbkit.replay.value.StreamValue;
import java.util.List;

/** What deleting a stream's entry does about the groups that still refer to it. */
enum DeletePolicy {
    /** It stays pending in them. */
    KEEPREF,
    /** It stops being pending. */
    DELREF,
    /** It is deleted only if every group has read and acknowledged it. */
    ACKED;

    /** The arguments of {@code XDELEX} and {@code XACKDEL}. */
    record Request(DeletePolicy policy, List<StreamId> ids) {
        static Request read(Call call) {
            DeletePolicy policy = KEEPREF;
            List<StreamId> ids = List.of();
            while (call.hasNext()) {
                if (call.take("IDS")) {
                    ids = StreamIds.next(call, call.nextCount());
                } else {
                    policy = call.nextWord(values());
                }
            }
            return new Request(policy, ids);
        }
    }

    /** Says whether the entry was there and has gone. A trim does just this. */
    boolean remove(StreamValue stream, StreamId id) {
        if (this == DELREF) {
            stream.groups.values().forEach(group -> group.acknowledge(id));
        } else if (this == ACKED && (isUnread(stream, id) || isPending(stream, id))) {
            return false;
        }
        return stream.entries.remove(id);
    }

    /** Removes an entry that a command names, which the stream takes note of. */
    void delete(StreamValue stream, StreamId id) {
        if (remove(stream, id) && id.compareTo(stream.maxDeletedId) > 0) {
            stream.maxDeletedId = id;
        }
    }

    static boolean isUnread(StreamValue stream, StreamId id) {
        for (StreamGroup group : stream.groups.values()) {
            if (group.lastId.compareTo(id) < 0) {
                return true;
            }
        }
        return false;
    }

    private static boolean isPending(StreamValue stream, StreamId id) {
        return stream.groups.values().stream().anyMatch(group -> group.isPending(id));
    }
}
