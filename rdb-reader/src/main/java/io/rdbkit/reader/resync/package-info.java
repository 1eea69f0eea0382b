/** Finds where records start again after damage. It may use {@code decode}, {@code source} and {@code buffer}. */
package io.rdbkit.reader.resync;
