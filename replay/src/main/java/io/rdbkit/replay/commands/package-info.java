/**
 * What each command does to a dataset: a file for each family, and {@code Handlers}, the one table from name to
 * handler. A handler reads all of its arguments before it changes anything, and computes no reply. This package uses
 * {@code dataset}, {@code value} and {@code geo}.
 */
package io.rdbkit.replay.commands;
