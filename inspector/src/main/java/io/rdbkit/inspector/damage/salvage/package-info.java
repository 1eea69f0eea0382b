/**
 * Writes the sound records of a damaged snapshot to a new one, and lists what was lost. It may use {@code check},
 * {@code damage.repair} and {@code damage.image}.
 *
 * <p>{@link io.rdbkit.inspector.damage.salvage.Rescue} has the steps. The terms are those of the reader's {@code resync}
 * package, and these:
 *
 * <dl>
 *   <dt>run
 *   <dd>records in a row that are trusted to be real.
 *   <dt>gap
 *   <dd>the bytes between two runs. It covers a hole, and the records that the hole has spoilt.
 *   <dt>anchor
 *   <dd>the last record before a break that starts like a real one. The damage begins in it or right after it.
 *   <dt>open value
 *   <dd>a collection that damage has interrupted, and whose rows may go on after it.
 *   <dt>key-like row
 *   <dd>a hash field with no expiry in a hash that has field expiries. It is a string key, byte for byte.
 *   <dt>span
 *   <dd>records of a run that passed their checks and share the same doubts.
 * </dl>
 */
package io.rdbkit.inspector.damage.salvage;
