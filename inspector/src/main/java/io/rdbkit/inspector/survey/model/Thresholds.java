package io.rdbkit.inspector.survey.model;

import org.jspecify.annotations.Nullable;

/** The settings that together decide whether a value stays packed. */
public enum Thresholds {
    HASH(Directive.HASH_MAX_LISTPACK_ENTRIES, Directive.HASH_MAX_LISTPACK_VALUE),
    INTSET(Directive.SET_MAX_INTSET_ENTRIES, null),
    SET(Directive.SET_MAX_LISTPACK_ENTRIES, Directive.SET_MAX_LISTPACK_VALUE),
    SORTED_SET(Directive.ZSET_MAX_LISTPACK_ENTRIES, Directive.ZSET_MAX_LISTPACK_VALUE);

    /** A packed value is searched and rewritten from end to end, so no advice goes beyond these. */
    public static final int MAX_ADVISED_ENTRIES = 2048;

    public static final int MAX_ADVISED_LENGTH = 1024;

    private final Directive entries;
    private final @Nullable Directive length;

    Thresholds(Directive entries, @Nullable Directive length) {
        this.entries = entries;
        this.length = length;
    }

    /** The setting for the number of entries. */
    public Directive entries() {
        return entries;
    }

    /** The setting for the length of an element, unless there is none. */
    public @Nullable Directive length() {
        return length;
    }
}
