package io.rdbkit.inspector;

import java.time.Instant;
import java.util.Optional;
import java.util.SortedMap;

/** What an append-only log holds besides its snapshot, up to any damage. Do not implement this interface. */
public interface LogInfo {
    /** How often each command comes, by its name in upper case. {@code SELECT}, {@code MULTI} and {@code EXEC} do not count. */
    SortedMap<String, Long> commandCounts();

    /** The earliest time of a command, if the log has timestamps. */
    Optional<Instant> firstTime();

    /** The latest time of a command, if the log has timestamps. */
    Optional<Instant> lastTime();
}
