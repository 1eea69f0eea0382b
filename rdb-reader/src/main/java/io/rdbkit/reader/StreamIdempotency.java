package io.rdbkit.reader;

import java.util.Map;

/**
 * What a stream remembers, since Redis 8.6, in order to refuse a message that a producer sends again.
 *
 * @param windowSeconds for how long a message is remembered
 * @param maxEntries how many of each producer's messages are remembered
 * @param producers for each producer's name, the ID that it gave each message and the entry that this became, oldest
 *     first
 * @param addedCount how many such messages were added
 * @param repeatedCount how many were refused as repeats
 */
public record StreamIdempotency(
        long windowSeconds,
        long maxEntries,
        Map<Bytes, Map<Bytes, StreamId>> producers,
        long addedCount,
        long repeatedCount) {}
