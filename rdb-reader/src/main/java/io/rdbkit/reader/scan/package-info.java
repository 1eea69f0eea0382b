/**
 * Cuts a snapshot into batches of whole records for several threads. It may use {@code decode}, {@code source} and
 * {@code buffer}.
 */
package io.rdbkit.reader.scan;
