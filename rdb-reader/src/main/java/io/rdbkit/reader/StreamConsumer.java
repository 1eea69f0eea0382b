package io.rdbkit.reader;

import java.util.OptionalLong;

/**
 * A consumer in a stream's group. Times are in milliseconds since 1970.
 *
 * @param name its name
 * @param seenAtMillis when it last tried to read or claim
 * @param activeAtMillis when it last succeeded, or -1 if it never has. Snapshots before Redis 7.2 do not say.
 */
public record StreamConsumer(Bytes name, long seenAtMillis, OptionalLong activeAtMillis) {}
