package io.rdbkit.replay.commands;

import com.dynatrace.hash4j.hashing.HashValue128;
import com.dynatrace.hash4j.hashing.Hashing;
import io.rdbkit.reader.StreamId;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.Idempotency;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.StreamValue;
import java.io.IOException;
import java.util.List;

/** What a stream remembers of its producers' messages. */
final class IdempotencyCommands {
    private static final int MAX_WINDOW_SECONDS = 86_400;
    private static final int MAX_MESSAGES = 10_000;

    private IdempotencyCommands() {}

    static void configure(Call call) throws IOException {
        Idempotency idempotency =
                StreamEntryCommands.existing(call, call.next()).idempotency();
        long windowSeconds = idempotency.windowSeconds();
        long maxMessages = idempotency.maxMessages();
        while (call.hasNext()) {
            if (call.take("IDMP-DURATION")) {
                windowSeconds = call.nextIntegerIn(1, MAX_WINDOW_SECONDS);
            } else if (call.take("IDMP-MAXSIZE")) {
                maxMessages = call.nextIntegerIn(1, MAX_MESSAGES);
            } else {
                throw call.unknownOption();
            }
        }
        idempotency.configure(windowSeconds, maxMessages);
    }

    static void remember(Call call) throws IOException {
        StreamValue stream = StreamEntryCommands.existing(call, call.next());
        Slice producer = call.next();
        Slice message = call.next();
        StreamId id = StreamIds.next(call);
        if (!stream.entries.contains(id)) {
            throw CommandError.failed("there is no such entry");
        }
        if (!stream.idempotency().knows(producer, message)) {
            stream.idempotency().remember(producer, message, id);
        }
    }

    /**
     * The 16 bytes by which {@code IDMPAUTO} knows a message, whatever the order of its fields. Each pair is hashed
     * with 128-bit XXH3, and each half of the name is that half's sum, mixed with the other half's exclusive or.
     */
    static Slice nameFor(List<Slice> fieldsAndValues) {
        long[] sums = new long[2];
        long[] parities = new long[2];
        for (int at = 0; at < fieldsAndValues.size(); at += 2) {
            Slice field = fieldsAndValues.get(at);
            Slice value = fieldsAndValues.get(at + 1);
            HashValue128 hash = Hashing.xxh3_128()
                    .hashStream()
                    .putBytes(field.array(), field.offset(), field.size())
                    .putLong(field.size())
                    .putBytes(value.array(), value.offset(), value.size())
                    .get();
            long[] halves = {hash.getLeastSignificantBits(), hash.getMostSignificantBits()};
            for (int half = 0; half < 2; half++) {
                sums[half] += halves[half];
                parities[half] ^= halves[half];
            }
        }
        Slice name = Slice.of(new byte[2 * Long.BYTES]);
        for (int half = 0; half < 2; half++) {
            name.from(half * Long.BYTES).putLongLe(sums[half] ^ Long.rotateLeft(parities[1 - half], 1));
        }
        return name;
    }
}
