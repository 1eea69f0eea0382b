package io.rdbkit.inspector.damage.explain;

/** How deep a field lies, and what its offset counts. */
enum Level {
    RECORD,
    /** Within a string, at an offset of the input. */
    INSIDE,
    /** Within what an LZF string expands to, at an offset from the start of that. */
    EXPANDED
}
