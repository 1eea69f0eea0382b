/**
 * Turns what the decoders read into an annotated list of fields. It may use {@code check.log} to find commands after
 * damage.
 */
package io.rdbkit.inspector.damage.explain;
