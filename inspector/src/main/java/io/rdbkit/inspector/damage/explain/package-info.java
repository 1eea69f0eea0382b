/** Names every byte of a snapshot or a value, as the decoders read it. */
package io.rdbkit.inspector.damage.explain;
