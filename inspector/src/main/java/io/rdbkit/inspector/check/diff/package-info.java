/**
 * Compares the data of two snapshots, whatever their encodings. It shares no logic with the converter, so that it can
 * be the proof of a conversion.
 */
package io.rdbkit.inspector.check.diff;
