/**
 * Compares the data of two snapshots, whatever their encodings. It uses none of the converter's rewriters or
 * editors, so that it can be the proof of a conversion. It may use {@code check.verify}.
 */
package io.rdbkit.inspector.check.diff;
