package io.rdbkit.inspector.survey.model;

/** How a hash or a sorted set came to be a table as it was loaded, which decides how many slots it ends with. */
enum Filling {
    /** The file has it element by element, and too many of them to pack. */
    ROWS,
    /** The same, in the form that has an expiry for each field. */
    EXPIRING_ROWS,
    /** The file has it packed, and the server unpacked it. */
    UNPACKED,
    /** The server began to pack its rows, and gave up at an element that was too long. */
    OUTGROWN
}
