package io.rdbkit.inspector.check.diff;

import io.rdbkit.reader.decode.StreamField;

/**
 * The kinds of item that data is made of. An item has a name, which no other in its record has, and a content. In the
 * patterns that word them, $ stands for a string, # for an unsigned and % for a signed number, @ for a time, and ~ for a
 * score.
 */
enum ItemKind {
    STRING_START("value", "$"),
    STRING_PIECE("bytes from #", "$"),
    LIST_ELEMENT("element #", "$"),
    MEMBER("member $", "expiring @"),
    SCORED_MEMBER("member $", "score ~, expiring @"),
    FIELD("field $", "$, expiring @"),
    PATH_FIELD("path $, field $", "$"),
    ARRAY_ELEMENT("index #", "$"),
    INSERT_POSITION("insert position", "#"),
    MODULE_DATA("module data", ""),
    STORED_ORDER("value as stored", ""),
    STORED_VALUE("stored value", ""),
    SLOT_IMPORT("import", ""),
    MEMBER_EXPIRY("expiry", "@"),
    SPARE_BYTES("spare bytes", ""),
    METADATA("metadata $", ""),
    MEMCACHED_FLAGS("memcached flags", "#"),

    ENTRY("entry #-#", ""),
    DELETED_ENTRY("deleted entry #-#", ""),
    LAST_ID("last ID", "#-#"),
    GROUP("group $", "last delivered #-#"),
    PENDING("group $, pending #-#", "delivered @, delivery count #"),
    OWNER("group $, owner of #-#", "$"),
    CONSUMER("group $, consumer $", "seen @"),
    IDEMPOTENCY_WINDOW("idempotency window", "# seconds"),
    IDEMPOTENCY_LIMIT("idempotency entry limit", "#"),
    MESSAGE("producer $, message $", "entry #-#"),

    FIRST_ID(StreamField.FIRST_ID, "first ID", "#-#"),
    MAX_DELETED_ID(StreamField.MAX_DELETED_ID, "highest deleted ID", "#-#"),
    ENTRIES_ADDED(StreamField.ENTRIES_ADDED, "entries ever added", "#"),
    ENTRIES_READ(StreamField.GROUP_ENTRIES_READ, "group $, entries read", "%"),
    ACTIVE_AT(StreamField.CONSUMER_ACTIVE_AT, "group $, consumer $, active", "@"),
    MESSAGES_ADDED(StreamField.MESSAGES_ADDED, "idempotent messages added", "#"),
    MESSAGES_REPEATED(StreamField.MESSAGES_REPEATED, "repeated messages refused", "#");

    /** The highest {@link #generation}. */
    static final int GENERATIONS = StreamField.MESSAGES_REPEATED.generation();

    /** The item is compared only if both records are of this generation or a later one. All but streams are of 1. */
    final int generation;

    final String namePattern;
    final String contentPattern;

    ItemKind(String namePattern, String contentPattern) {
        this(StreamField.LAST_ID, namePattern, contentPattern);
    }

    ItemKind(StreamField field, String namePattern, String contentPattern) {
        generation = field.generation();
        this.namePattern = namePattern;
        this.contentPattern = contentPattern;
    }

    /** Tells the parts apart within a hash. */
    @SuppressWarnings("EnumOrdinal") // Hashes do not outlive the run.
    int code() {
        return ordinal();
    }
}
