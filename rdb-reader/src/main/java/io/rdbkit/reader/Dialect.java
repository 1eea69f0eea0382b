package io.rdbkit.reader;

/** The family of servers that wrote a snapshot, which decides what some of its bytes mean. */
public enum Dialect {
    /** Redis, Redis Enterprise, or any server that leaves no mark of its own. */
    REDIS,
    /** Valkey. */
    VALKEY,
    /** KeyDB. */
    KEYDB,
    /** Dragonfly, saving in its RDB mode. */
    DRAGONFLY
}
