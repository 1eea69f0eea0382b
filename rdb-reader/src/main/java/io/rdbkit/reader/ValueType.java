package io.rdbkit.reader;

/** The data type of a key, whatever its encoding. Later releases may add more. */
public enum ValueType {
    /** Bytes, which includes bitmaps and HyperLogLogs. */
    STRING("string"),
    /** A sequence of strings. */
    LIST("list"),
    /** Distinct strings. */
    SET("set"),
    /** Distinct strings with a score each. */
    SORTED_SET("zset"),
    /** Fields with a value each. */
    HASH("hash"),
    /** A log of entries, with its consumer groups. */
    STREAM("stream"),
    /** A sparse array, from Redis 8.8. */
    ARRAY("array"),
    /** A module's value, which only that module can interpret. */
    MODULE("module"),
    /** Paths with a hash each, from Valkey 9.2. */
    PATH_HASH("pathhash"),
    /** Dragonfly's JSON document. */
    JSON("json"),
    /** KeyDB's scheduled script. */
    CRON("cron");

    private final String label;

    ValueType(String label) {
        this.label = label;
    }

    /** The name that users know, which for Redis's own types is what {@code TYPE} answers. */
    public String label() {
        return label;
    }
}
