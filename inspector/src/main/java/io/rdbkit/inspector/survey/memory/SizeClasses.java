package io.rdbkit.inspector.survey.memory;

import io.rdbkit.inspector.Allocator;

/** How many bytes an allocator hands out for a request. */
final class SizeClasses {
    private static final int LIBC_HEADER = 8;
    private static final int LIBC_SMALLEST = 24;

    private final boolean isLibc;
    private final long quantum;

    SizeClasses(Allocator allocator) {
        isLibc = allocator == Allocator.LIBC;
        quantum = allocator == Allocator.JEMALLOC ? 8 : 16;
    }

    long round(long byteCount) {
        if (isLibc) {
            return Math.max(LIBC_SMALLEST, roundUp(byteCount + LIBC_HEADER, quantum) - LIBC_HEADER);
        }
        // Each doubling of size has four classes.
        return byteCount <= 8 ? 8 : roundUp(byteCount, Math.max(quantum, Long.highestOneBit(byteCount - 1) >> 2));
    }

    private static long roundUp(long value, long powerOfTwo) {
        return (value + powerOfTwo - 1) & -powerOfTwo;
    }
}
