package io.rdbkit.inspector.survey.memory;

import io.rdbkit.converter.Target;
import io.rdbkit.reader.Dialect;

/** The releases at which a server's structures, or the way that {@code MEMORY USAGE} counts them, changed. */
enum Generation {
    /** Counts the bytes that it asked the allocator for. Also stands for older servers, which have no such command. */
    REDIS_4_0("redis-4.0"),
    /** Counts a skip list's head, which has 64 levels. */
    REDIS_5_0("redis-5.0"),
    /** Counts the bytes that the allocator gave for strings. */
    REDIS_6_0("redis-6.0"),
    /** Counts a stream's head. */
    REDIS_6_2("redis-6.2"),
    /** Has listpacks, and counts the bytes that the allocator gave for them. */
    REDIS_7_0("redis-7.0"),
    /** Keeps short lists and small sets in one listpack. */
    REDIS_7_2("redis-7.2"),
    /** Keeps a key's name in its table entry, and has smaller entries for sets. */
    VALKEY_8_0("valkey-8.0"),
    /** Has field expiries. */
    REDIS_7_4("redis-7.4"),
    /** Keeps a key's name in its object, and short values beside their key or field. That began in 8.2. */
    REDIS_8_8("redis-8.8");

    private final String measuredOn;

    Generation(String measuredOn) {
        this.measuredOn = measuredOn;
    }

    boolean isAtLeast(Generation other) {
        return compareTo(other) >= 0;
    }

    /** Whether this very release has been measured. */
    static boolean isModelled(Target server) {
        return of(server).measuredOn.equals(server.name());
    }

    static Generation of(Target server) {
        if (server.dialect() == Dialect.VALKEY && server.isAtLeast(8, 0)) {
            return VALKEY_8_0;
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
