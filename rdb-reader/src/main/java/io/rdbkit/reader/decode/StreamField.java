package io.rdbkit.reader.decode;

/**
 * The grammar of a stream, in the file's order. A count repeats the deeper fields that follow it, and a field is
 * there only from its generation on.
 */
public enum StreamField {
    NODE_COUNT(0, 1, Wire.COUNT, "node count"),
    NODE_ID(1, 1, Wire.STRING, "node's ID"),
    NODE(1, 1, Wire.LISTPACK, "listpack"),
    LENGTH(0, 1, Wire.LENGTH, "entry count"),
    LAST_ID(0, 1, Wire.LENGTH_ID, "last ID"),
    FIRST_ID(0, 2, Wire.LENGTH_ID, "first ID"),
    MAX_DELETED_ID(0, 2, Wire.LENGTH_ID, "highest deleted ID"),
    ENTRIES_ADDED(0, 2, Wire.LENGTH, "count of entries ever added"),
    GROUP_COUNT(0, 1, Wire.COUNT, "group count"),
    GROUP_NAME(1, 1, Wire.STRING, "group's name"),
    GROUP_LAST_ID(1, 1, Wire.LENGTH_ID, "group's last delivered ID"),
    /** -1 where the server did not know. */
    GROUP_ENTRIES_READ(1, 2, Wire.LENGTH, "group's count of entries read"),
    PENDING_COUNT(1, 1, Wire.COUNT, "pending count"),
    PENDING_ID(2, 1, Wire.RAW_ID, "pending ID"),
    PENDING_DELIVERED_AT(2, 1, Wire.TIME, "delivery time"),
    PENDING_DELIVERIES(2, 1, Wire.LENGTH, "delivery count"),
    CONSUMER_COUNT(1, 1, Wire.COUNT, "consumer count"),
    CONSUMER_NAME(2, 1, Wire.STRING, "consumer's name"),
    CONSUMER_SEEN_AT(2, 1, Wire.TIME, "time when the consumer was seen"),
    CONSUMER_ACTIVE_AT(2, 3, Wire.TIME, "time when the consumer was active"),
    OWNED_COUNT(2, 1, Wire.COUNT, "consumer's pending count"),
    OWNED_ID(3, 1, Wire.RAW_ID, "consumer's pending ID"),
    /** Entries that are pending with no owner. */
    RELEASED_COUNT(1, 5, Wire.COUNT, "released count"),
    RELEASED_ID(2, 5, Wire.RAW_ID, "released ID"),
    IDEMPOTENCY_WINDOW_SECONDS(0, 4, Wire.LENGTH, "idempotency window"),
    IDEMPOTENCY_MAX_ENTRIES(0, 4, Wire.LENGTH, "idempotency entry limit"),
    PRODUCER_COUNT(0, 4, Wire.COUNT, "producer count"),
    PRODUCER_NAME(1, 4, Wire.STRING, "producer's name"),
    MESSAGE_COUNT(1, 4, Wire.COUNT, "producer's message count"),
    MESSAGE_NAME(2, 4, Wire.STRING, "message's own ID"),
    MESSAGE_ID(2, 4, Wire.LENGTH_ID, "message's entry ID"),
    MESSAGES_ADDED(0, 4, Wire.LENGTH, "count of idempotent messages"),
    MESSAGES_REPEATED(0, 4, Wire.LENGTH, "count of repeated messages"),
    END(0, 1, Wire.NONE, "end");

    /** Both idempotency settings have this value unless someone chose another. */
    public static final int DEFAULT_IDEMPOTENCY_SETTING = 100;

    // Servers refuse a stream whose settings are 0 or above these.
    public static final long MAX_IDEMPOTENCY_WINDOW_SECONDS = 86_400;
    public static final long MAX_IDEMPOTENCY_ENTRIES = 10_000;

    /** How a field is stored. */
    public enum Wire {
        COUNT,
        LENGTH,
        /** 64 little-endian bits of milliseconds. */
        TIME,
        /** An ID as two length fields. */
        LENGTH_ID,
        /** An ID as two big-endian 64-bit numbers. */
        RAW_ID,
        STRING,
        LISTPACK,
        NONE
    }

    final int depth;
    private final int generation;
    private final Wire wire;
    private final String label;

    StreamField(int depth, int generation, Wire wire, String label) {
        this.depth = depth;
        this.generation = generation;
        this.wire = wire;
        this.label = label;
    }

    /** The first generation of streams that has this field: 1 for type 15, up to 5 for type 27. */
    public int generation() {
        return generation;
    }

    public Wire wire() {
        return wire;
    }

    public String label() {
        return label;
    }
}
