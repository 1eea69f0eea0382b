/** Writes the sound records of a damaged snapshot to a new one, and lists what was lost. It may use {@code check}. */
package io.rdbkit.inspector.damage.salvage;
