/** Matches names against globs and regular expressions, in bounded time and stack. It uses no other internal package. */
package io.rdbkit.reader.match;
