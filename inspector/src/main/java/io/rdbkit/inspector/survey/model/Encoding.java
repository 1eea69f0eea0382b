package io.rdbkit.inspector.survey.model;

import io.rdbkit.converter.report.Labels;

/** How a server keeps a value in memory. */
public enum Encoding {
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
    SLICED_ARRAY,
    /** A value whose layout in memory is not modelled, and which counts with the size of its data. */
    UNKNOWN;

    private final String label = Labels.of(this);

    /** What {@code OBJECT ENCODING} answers. */
    public String label() {
        return label;
    }
}
