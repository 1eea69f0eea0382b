package io.rdbkit.replay.commands;

import io.rdbkit.reader.StreamId;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.StreamValue;

/** The options that trim a stream. A server logs a rough trim as the exact one that it came to. */
final class StreamTrim {
    private static final DeletePolicy[] POLICIES = DeletePolicy.values();

    private DeletePolicy policy = DeletePolicy.KEEPREF;
    private long maxLength = Long.MAX_VALUE;
    private StreamId minId = StreamValue.ZERO;

    /** Reads the next option, which must be one of these. */
    void read(Call call) {
        if (call.take("MAXLEN")) {
            readExactness(call);
            maxLength = call.nextCount();
        } else if (call.take("MINID")) {
            readExactness(call);
            minId = StreamIds.next(call);
        } else if (call.take("LIMIT")) {
            call.nextCount(); // It is left over from a rough trim, and a server that loads the log ignores it.
        } else {
            policy = call.nextWord(POLICIES);
        }
    }

    private static void readExactness(Call call) {
        if (!call.take("=") && call.take("~")) {
            throw CommandError.unreplayable("a rough trim, whose result depends on the server's memory");
        }
    }

    void applyTo(StreamValue stream) {
        StreamId id = stream.entries.firstId();
        while (id != null && (stream.entries.size() > maxLength || id.compareTo(minId) < 0)) {
            if (policy.remove(stream, id) || !DeletePolicy.isUnread(stream, id)) {
                id = stream.entries.idAfter(id);
            } else {
                return; // Every later entry is unread too.
            }
        }
    }
}
