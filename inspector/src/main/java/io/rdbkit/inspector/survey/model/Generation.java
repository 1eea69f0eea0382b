package io.rdbkit.inspector.survey.model;

import io.rdbkit.converter.Target;
import io.rdbkit.reader.Dialect;

/**
 * The releases at which a server's structures, or the way that {@code MEMORY USAGE} counts them, changed. Valkey has
 * all that Redis 7.2 has, and nothing of a later Redis.
 */
enum Generation {
    /** Counts the bytes that it asked the allocator for. Also stands for older servers, which have no such command. */
    REDIS_4_0("redis-4.0", 850_000, 658_000),
    /** Counts a skip list's head, which has 64 levels. */
    REDIS_5_0("redis-5.0", 850_000, 658_000),
    /** Counts the bytes that the allocator gave for strings. */
    REDIS_6_0("redis-6.0", 870_000, 658_000),
    /** Counts a stream's head. */
    REDIS_6_2("redis-6.2", 872_000, 658_000),
    /** Has listpacks, and counts the bytes that the allocator gave for them. */
    REDIS_7_0("redis-7.0", 940_000, 724_000),
    /** Keeps short lists and small sets in one listpack. */
    REDIS_7_2("redis-7.2", 930_000, 717_000),
    /** Keeps a key's name in its table entry, and has smaller entries for sets. */
    VALKEY_8_0("valkey-8.0", 930_000, 1_333_000),
    /** Keeps a key's name in its object, and has tables of seven entries to a bucket. That began in 8.1. */
    VALKEY_9_0("valkey-9.0", 920_000, 1_839_000),
    /** Keeps longer strings in their object, and a sorted set's member in its node. */
    VALKEY_9_1("valkey-9.1", 970_000, 1_838_000),
    /** Has field expiries. */
    REDIS_7_4("redis-7.4", 1_012_000, 1_333_000),
    /** Keeps a key's name in its object, and short values beside their key or field. That began in 8.2. */
    REDIS_8_8("redis-8.8", 774_000, 1_552_000);

    private final String measuredOn;

    /** The {@code used_memory} of an empty server with one client. Before Redis 6.2, and for Valkey 8.0, it is a neighbour's. */
    final long emptyBytes;

    /** What cluster mode adds to that. */
    final long clusterBytes;

    Generation(String measuredOn, long emptyBytes, long clusterBytes) {
        this.measuredOn = measuredOn;
        this.emptyBytes = emptyBytes;
        this.clusterBytes = clusterBytes;
    }

    boolean isAtLeast(Generation other) {
        return compareTo(other) >= 0;
    }

    /** Whether this very release has been measured. */
    static boolean isMeasured(Target server) {
        return of(server).measuredOn.equals(server.name());
    }

    static Generation of(Target server) {
        if (server.dialect() == Dialect.VALKEY && server.isAtLeast(8, 0)) {
            return server.isAtLeast(9, 1) ? VALKEY_9_1 : server.isAtLeast(8, 1) ? VALKEY_9_0 : VALKEY_8_0;
        }
        return switch (server.rdbVersion()) {
            case 6, 7, 8 -> REDIS_4_0;
            case 9 -> server.isAtLeast(6, 2) ? REDIS_6_2 : server.isAtLeast(6, 0) ? REDIS_6_0 : REDIS_5_0;
            case 10 -> REDIS_7_0;
            case 11 -> REDIS_7_2;
            default -> server.isAtLeast(8, 2) ? REDIS_8_8 : REDIS_7_4;
        };
    }
}
