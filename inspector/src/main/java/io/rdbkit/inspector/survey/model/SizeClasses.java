package io.rdbkit.inspector.survey.model;

import io.rdbkit.inspector.Allocator;

/** How many bytes an allocator hands out for a request. */
final class SizeClasses {
    private static final int LIBC_HEADER = 8;
    private static final int LIBC_SMALLEST = 24;

    private final boolean isLibc;
    private final long quantum;

    /** {@link #meanSkipNode} for the sizes that most members have, since it is asked for each. */
    private final double[] skipNodes = new double[256];

    SizeClasses(Allocator allocator) {
        isLibc = allocator == Allocator.LIBC;
        quantum = allocator == Allocator.JEMALLOC ? 8 : 16;
        for (int size = 0; size < skipNodes.length; size++) {
            skipNodes[size] = sumSkipLevels(size);
        }
    }

    long round(long byteCount) {
        if (isLibc) {
            return Math.max(LIBC_SMALLEST, roundUp(byteCount + LIBC_HEADER, quantum) - LIBC_HEADER);
        }
        // Each doubling of size has four classes.
        return byteCount <= 8 ? 8 : roundUp(byteCount, Math.max(quantum, Long.highestOneBit(byteCount - 1) >> 2));
    }

    /** The mean allocation for a skip list's node that has this many bytes besides its levels. */
    double meanSkipNode(long fixedByteCount) {
        return fixedByteCount < skipNodes.length ? skipNodes[(int) fixedByteCount] : sumSkipLevels(fixedByteCount);
    }

    /** One node in four has a second level, one in sixteen a third, and so on. */
    private double sumSkipLevels(long fixedByteCount) {
        double mean = 0;
        double share = 0.75;
        for (long levels = 1; levels <= 8; levels++, share /= 4) {
            mean += share * (double) round(fixedByteCount + ServerModel.SKIP_LEVEL * levels);
        }
        return mean;
    }

    private static long roundUp(long value, long powerOfTwo) {
        return (value + powerOfTwo - 1) & -powerOfTwo;
    }
}
