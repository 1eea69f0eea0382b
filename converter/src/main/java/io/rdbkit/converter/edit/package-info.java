/**
 * Filters and edits records between a decoder and whatever writes them: a snapshot, text or a server. {@code Setting}
 * describes the options, and an {@code Editor} applies them. It may use {@code encode}, {@code function}, {@code target},
 * {@code report}, {@code spill} and {@code file}.
 */
package io.rdbkit.converter.edit;
