/** Estimates the memory that each key takes in a server. It may use {@code tally} and {@code prefix}. */
package io.rdbkit.inspector.survey.memory;
