package io.rdbkit.inspector;

import io.rdbkit.reader.Bytes;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** One command of an append-only log. Do not implement this interface. */
public interface LoggedCommand {
    /** The most that {@link #arguments()} holds of each argument. */
    int MAX_ARGUMENT_BYTES = 4096;

    /** Its place among all of the log's commands, from 1. {@code SELECT}, {@code MULTI} and {@code EXEC} count. */
    long number();

    /** The last timestamp before it. A server writes those under {@code aof-timestamp-enabled yes}, to the second. */
    Optional<Instant> time();

    /** The database that it runs in. */
    int database();

    /** The name of its file in an append-only folder, as text that is safe in a terminal. */
    Optional<String> part();

    /** Where it starts in its file, after any compression is taken off. */
    long offset();

    /** Its name in upper case, as text that is safe in a terminal. */
    String name();

    /** The arguments after the name, each cut to {@link #MAX_ARGUMENT_BYTES}. */
    List<Bytes> arguments();

    /** The whole length of one of the {@link #arguments()}. */
    int argumentLength(int index);
}
