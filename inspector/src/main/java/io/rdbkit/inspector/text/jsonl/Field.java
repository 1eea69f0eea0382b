package io.rdbkit.inspector.text.jsonl;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.Locale;

/** The name of every field in the format, which {@code docs/reference/jsonl.md} describes. None may ever change. */
@SuppressWarnings("ImmutableEnumChecker") // The array stays in this package, which never writes to it.
public enum Field {
    // Any line.
    TYPE,
    VALUE,
    // The header, and other lines that are not keys.
    FORMAT,
    VERSION,
    RDB_VERSION,
    DIALECT,
    AUX,
    NAME,
    // A key.
    DB,
    KEY,
    EXPIRES_AT_MS,
    IDLE_SECONDS,
    FREQUENCY,
    METADATA,
    CLASS,
    MEMCACHED_FLAGS,
    MODULE,
    MODULE_VERSION,
    RDB_TYPE,
    // Bytes that are not one string.
    BASE64,
    PARTS,
    // Collections.
    MEMBER,
    FIELD,
    SCORE,
    INSERT_INDEX,
    ELEMENTS,
    PATH,
    FIELDS,
    // A stream.
    ENTRIES,
    ID,
    LAST_ID,
    FIRST_ID,
    MAX_DELETED_ID,
    ENTRIES_ADDED,
    GROUPS,
    ENTRIES_READ,
    PENDING,
    DELIVERED_AT_MS,
    DELIVERIES,
    CONSUMERS,
    SEEN_AT_MS,
    ACTIVE_AT_MS,
    RELEASED,
    IDEMPOTENCY,
    WINDOW_SECONDS,
    MAX_ENTRIES,
    PRODUCERS,
    MESSAGES,
    ADDED,
    REPEATED;

    private final String label = name().toLowerCase(Locale.ROOT);

    /** The name in quotes, and the colon. */
    final byte[] json = ('"' + label + "\":").getBytes(US_ASCII);

    /** Whether these bytes are the label. */
    public boolean isSpelt(byte[] bytes, int offset, int length) {
        return length == label.length() && Arrays.equals(json, 1, 1 + length, bytes, offset, offset + length);
    }

    public String label() {
        return label;
    }
}
