/**
 * Reads the commands of an append-only log, and knows each command's arity and keys. It gives them no meaning beyond
 * {@code SELECT} and transactions. It may use {@code source} and {@code buffer}.
 */
package io.rdbkit.reader.commands;
