/**
 * Turns an append-only log into a snapshot, with no server. Start at {@link io.rdbkit.replay.Replayer}.
 *
 * <p>Inside, {@code run} reads the log and writes the result, {@code commands} applies each command to a {@code
 * dataset}, and {@code value} holds its values.
 */
package io.rdbkit.replay;
