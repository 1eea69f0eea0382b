/**
 * Values in memory, in a form that commands can change. Elements lie side by side in an {@code Arena}, not in an object
 * each, which keeps a value about as small as in a server and gives the collector little to do. A value is filled from
 * a {@code ValueSink}'s calls and written through one. This package knows nothing of commands or databases.
 */
package io.rdbkit.replay.value;
