package io.rdbkit.inspector.survey.model;

import org.jspecify.annotations.Nullable;

/** The settings that together decide whether a value stays packed. */
public enum Thresholds {
    HASH(Setting.HASH_MAX_LISTPACK_ENTRIES, Setting.HASH_MAX_LISTPACK_VALUE),
    INTSET(Setting.SET_MAX_INTSET_ENTRIES, null),
    SET(Setting.SET_MAX_LISTPACK_ENTRIES, Setting.SET_MAX_LISTPACK_VALUE),
    SORTED_SET(Setting.ZSET_MAX_LISTPACK_ENTRIES, Setting.ZSET_MAX_LISTPACK_VALUE);

    /** A packed value is searched and rewritten from end to end, so no advice goes beyond these. */
    public static final int MAX_ADVISED_ENTRIES = 2048;

    public static final int MAX_ADVISED_LENGTH = 1024;

    private final Setting entries;
    private final @Nullable Setting length;

    Thresholds(Setting entries, @Nullable Setting length) {
        this.entries = entries;
        this.length = length;
    }

    /** The setting for the number of entries. */
    public Setting entries() {
        return entries;
    }

    /** The setting for the length of an element, unless there is none. */
    public @Nullable Setting length() {
        return length;
    }
}
