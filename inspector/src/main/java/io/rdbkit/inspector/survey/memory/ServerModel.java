package io.rdbkit.inspector.survey.memory;

import static io.rdbkit.inspector.survey.memory.Generation.REDIS_4_0;
import static io.rdbkit.inspector.survey.memory.Generation.REDIS_5_0;
import static io.rdbkit.inspector.survey.memory.Generation.REDIS_6_0;
import static io.rdbkit.inspector.survey.memory.Generation.REDIS_7_0;
import static io.rdbkit.inspector.survey.memory.Generation.REDIS_7_4;
import static io.rdbkit.inspector.survey.memory.Generation.REDIS_8_8;
import static io.rdbkit.inspector.survey.memory.Generation.VALKEY_8_0;

import io.rdbkit.converter.Target;
import io.rdbkit.inspector.Allocator;

/** What each structure of a 64-bit server adds to {@code MEMORY USAGE}, in bytes. */
final class ServerModel {
    private static final int OBJECT = 16;
    private static final int POINTER = 8;
    private static final int TABLE_ENTRY = 24;
    private static final int FIELD_EXPIRY = 16;
    private static final int MAX_EMBEDDED_STRING = 44;
    private static final int CACHE_LINE = 64;
    private static final int MAX_EMBEDDED_PAIR = 128;
    private static final int SKIP_LEVEL = 16;

    private final Generation generation;
    private final SizeClasses allocator;
    private final boolean roundsStrings;
    private final boolean roundsPacked;
    private final boolean embeds;
    private final double skipNode;

    ServerModel(Target server, Allocator allocator) {
        this.generation = Generation.of(server);
        this.allocator = new SizeClasses(allocator);
        embeds = generation == REDIS_8_8;
        roundsStrings = generation.isAtLeast(REDIS_6_0);
        roundsPacked = generation.isAtLeast(REDIS_7_0) && !embeds;
        skipNode = meanSkipNode(this.allocator, 24);
    }

    boolean isAtLeast(Generation other) {
        return generation.isAtLeast(other);
    }

    long allocated(long byteCount) {
        return allocator.round(byteCount);
    }

    /** A key's name, its object and its entry in the keyspace. */
    long key(long length, boolean expires) {
        if (embeds) {
            return OBJECT + 1 + bareString(length) + (expires || length >= 128 ? 8 : 0);
        }
        if (generation == VALKEY_8_0) {
            return OBJECT + allocated(2 * POINTER + 1 + bareString(length));
        }
        return OBJECT + TABLE_ENTRY + (generation == REDIS_4_0 ? withLongHeader(length) : string(length));
    }

    /** Whether a string value shares its object's allocation. */
    boolean embedsValue(long length, long keyLength) {
        return length <= MAX_EMBEDDED_STRING && (!embeds || OBJECT + keyLength + length + 7 <= CACHE_LINE);
    }

    long embeddedValue(long length, long keyByteCount) {
        if (!isAtLeast(REDIS_7_0)) {
            return length + 2;
        }
        long before = embeds ? keyByteCount : OBJECT;
        return allocated(before + withLongHeader(length)) - before;
    }

    /** A string with an allocation of its own. */
    long string(long length) {
        long bare = bareString(length);
        // The shortest header has no room to record spare bytes, and the latest servers go by the header.
        return roundsStrings && !(embeds && length < 32) ? allocated(bare) : bare;
    }

    /** A ziplist, listpack or intset. */
    long packed(long byteCount) {
        return roundsPacked ? allocated(byteCount) : byteCount;
    }

    long listpackWithExpiries(long byteCount) {
        return packed(byteCount) + (embeds ? 24 : allocated(32));
    }

    long quicklist() {
        return embeds ? allocated(48) : 40;
    }

    long quicklistNode(long byteCount) {
        return packed(byteCount) + (embeds ? allocated(40) : isAtLeast(REDIS_7_0) ? 40 : 32);
    }

    long table(long slotCount) {
        return (isAtLeast(REDIS_7_0) ? 56 : 96) + POINTER * slotCount;
    }

    long setMember(long length) {
        // In Valkey the last entry of each chain is free, and about a third are not last.
        return string(length) + (generation == VALKEY_8_0 ? 5 : TABLE_ENTRY);
    }

    long hashField(long fieldLength, long valueLength, boolean expires) {
        long field = bareString(fieldLength) + (expires && isAtLeast(REDIS_7_4) ? FIELD_EXPIRY : 0);
        if (!embeds) {
            return TABLE_ENTRY + (roundsStrings ? allocated(field) : field) + string(valueLength);
        }
        long together = field + withLongHeader(valueLength);
        return TABLE_ENTRY
                + (together <= MAX_EMBEDDED_PAIR
                        ? together
                        : field + POINTER + (fieldLength < 32 ? 2 : 0) + string(valueLength));
    }

    long skipList(long slotCount) {
        if (generation == REDIS_4_0) {
            return 2 * POINTER + POINTER * slotCount;
        }
        int levels = generation == REDIS_5_0 ? 64 : 32;
        return 2 * POINTER + (embeds ? 40 : 32) + table(slotCount) + allocated(24 + SKIP_LEVEL * levels);
    }

    /** A node's height is random, so this is a mean. */
    double skipListMember(long length) {
        return TABLE_ENTRY + (embeds ? meanSkipNode(allocator, 16 + bareString(length)) : skipNode + string(length));
    }

    /** Most servers charge a flat rate for each node, far above its real size. */
    long streamTree(long idCount, long nodeCount) {
        return embeds || generation == VALKEY_8_0
                ? 32 + allocated(18) * nodeCount + idCount
                : 16 * idCount + 244 * nodeCount;
    }

    /** One node in four has a second level, one in sixteen a third, and so on. */
    private static double meanSkipNode(SizeClasses allocator, long fixedByteCount) {
        double mean = 0;
        double share = 0.75;
        for (long levels = 1; levels <= 8; levels++, share /= 4) {
            mean += share * (double) allocator.round(fixedByteCount + SKIP_LEVEL * levels);
        }
        return mean;
    }

    /** A string's bytes with the narrowest header for their length and a closing zero. */
    private static long bareString(long length) {
        return length > 0 && length < 32 ? length + 2 : withLongHeader(length);
    }

    private static long withLongHeader(long length) {
        return length + (length < 1 << 8 ? 4 : length < 1 << 16 ? 6 : length < 1L << 32 ? 10 : 18);
    }
}
