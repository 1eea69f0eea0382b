/** Parses JSON lines into records. It may use {@code jsonl} and {@code check}. */
package io.rdbkit.inspector.text.imports;
