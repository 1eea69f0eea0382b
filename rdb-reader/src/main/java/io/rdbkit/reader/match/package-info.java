/** Matches names against globs and regular expressions, in bounded time and stack. It may use {@code decode}. */
package io.rdbkit.reader.match;
