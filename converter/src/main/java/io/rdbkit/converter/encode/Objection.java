package io.rdbkit.converter.encode;

import java.io.IOException;

/** Words the failure for a value that a server would refuse, in the terms of whoever gave the value. */
@FunctionalInterface
public interface Objection {
    /**
     * Returns the exception to throw, or throws an unchecked one itself.
     *
     * @param part the name, as in JSON lines, of the faulty part of what has just ended, or empty for the whole of it
     */
    IOException to(String part, String expected, String found);
}
