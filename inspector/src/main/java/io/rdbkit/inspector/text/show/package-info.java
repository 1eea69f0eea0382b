/** Prints one key, with what its bytes mean where that is certain. It may use {@code export} and {@code jsonl}. */
package io.rdbkit.inspector.text.show;
