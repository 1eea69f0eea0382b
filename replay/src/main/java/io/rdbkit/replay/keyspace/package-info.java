/**
 * The databases that commands work on. A key that some command names is <i>held</i> in memory. Every other key is
 * <i>untouched</i>: its record waits in a temporary file, and a database knows only where. This package uses {@code
 * value}.
 */
package io.rdbkit.replay.keyspace;
