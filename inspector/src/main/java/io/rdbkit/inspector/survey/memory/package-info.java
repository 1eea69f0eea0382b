/**
 * Sums up what the keys of one or more snapshots cost, and answers questions about the sums. It may use {@code model},
 * {@code tally}, {@code prefix} and {@code info}.
 */
package io.rdbkit.inspector.survey.memory;
