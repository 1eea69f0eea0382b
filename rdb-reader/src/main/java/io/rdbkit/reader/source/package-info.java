/**
 * Opens an input: takes off compression, picks an archive's member, and joins the parts of an append-only folder. It
 * may use {@code buffer}.
 */
package io.rdbkit.reader.source;
