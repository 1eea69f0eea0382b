/**
 * Parses JSON lines into the converter's value sink. Workers read the usual lines ahead, in chunks, and one general
 * parser reads all others and words every error. It may use {@code jsonl}.
 */
package io.rdbkit.inspector.text.imports;
