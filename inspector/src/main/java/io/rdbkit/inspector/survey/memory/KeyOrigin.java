package io.rdbkit.inspector.survey.memory;

/**
 * The snapshot that a key comes from.
 *
 * @param position its place among the inputs
 * @param referenceMillis the time that its expiries are measured from
 */
record KeyOrigin(int position, String name, long referenceMillis) {}
