package io.rdbkit.reader.scan;

import io.rdbkit.reader.UsageException;

/** The number of threads that every command's options take. */
public final class Threads {
    private Threads() {}

    /** The default: one for each core. */
    public static int available() {
        return Runtime.getRuntime().availableProcessors();
    }

    /** Returns the count, unless it is a caller's mistake. */
    public static int checked(int count) {
        if (count < 1) {
            throw new UsageException("the number of threads must be at least 1, not " + count);
        }
        return count;
    }
}
