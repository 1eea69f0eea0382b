package io.rdbkit.inspector.text.search;

/** The indexes in an array at which a match starts and ends. */
record Span(int start, int end) {}
