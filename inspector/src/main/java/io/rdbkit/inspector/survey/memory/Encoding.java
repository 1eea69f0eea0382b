package io.rdbkit.inspector.survey.memory;

import java.util.Locale;

/** How a server keeps a value in memory. */
enum Encoding {
    INT,
    EMBSTR,
    RAW,
    ZIPLIST,
    LISTPACK,
    LISTPACKEX,
    QUICKLIST,
    INTSET,
    HASHTABLE,
    SKIPLIST,
    STREAM,
    /** A value whose layout in memory is not modelled, and which counts with the size of its data. */
    UNKNOWN;

    private final String label = name().toLowerCase(Locale.ROOT);

    /** What {@code OBJECT ENCODING} answers. */
    String label() {
        return label;
    }
}
