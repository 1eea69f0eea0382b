package io.rdbkit.inspector;

import java.io.IOException;

/**
 * Takes results one at a time, on the caller's thread, so that any number of them fits in memory.
 *
 * @param <T> what it takes: a difference, an error, a field or a finding
 */
@FunctionalInterface
public interface Listener<T> {
    /** Takes the next one, which it may keep. Throwing ends the work. */
    void accept(T item) throws IOException;
}
