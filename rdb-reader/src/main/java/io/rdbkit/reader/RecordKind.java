package io.rdbkit.reader;

/** The kinds of record in a snapshot. Later releases may add more. */
public enum RecordKind {
    /** A key with its value. */
    KEY,
    /** A named fact about the snapshot, such as {@code redis-ver}. */
    AUX,
    /** A switch to another database. */
    SELECT_DATABASE,
    /** How many keys to expect in this database. */
    RESIZE_HINT,
    /** A hint about a cluster slot. */
    SLOT_HINT,
    /** A library of server-side functions. */
    FUNCTION,
    /** A module's data that belongs to no key. */
    MODULE_AUX,
    /** A slot import that was under way in Valkey, which hides those slots' keys. */
    SLOT_IMPORT,
    /** Field names that hashes share. The reader fills them into those hashes. */
    HASH_TEMPLATE,
    /**
     * A KeyDB expiry for a member of the key before it. It is a record of its own only where nothing earlier in the
     * file showed that KeyDB wrote it; otherwise it appears in {@link ElementCursor#expiresAtMillis()}.
     */
    MEMBER_EXPIRY
}
