/** Writes JSON lines, and names their fields. It may use {@code export}. */
package io.rdbkit.inspector.text.jsonl;
