package io.rdbkit.inspector.survey.model;

/**
 * The size of Valkey's hash tables. A bucket is one cache line with seven places. When it overflows, its last place
 * points to another bucket. Which buckets overflow depends on a random seed, so the sizes are means.
 */
final class TableBuckets {
    private static final int BUCKET_BYTES = 64;
    private static final int PLACES = 7;

    /** With at most seven entries to a bucket on average, longer chains are too rare to count. */
    private static final int LONGEST_CHAIN = 32;

    private TableBuckets() {}

    /** For a table that was made for its entries. */
    static double bytesWhenSized(long entryCount) {
        return bytes(bucketsFor(entryCount), entryCount);
    }

    /** For a table that was made for fewer entries, and doubled whenever it was full. */
    static double bytesWhenGrown(long sizedFor, long entryCount) {
        long buckets = bucketsFor(sizedFor);
        if (entryCount <= PLACES * buckets) {
            return bytes(buckets, entryCount);
        }
        while (entryCount > 2 * PLACES * buckets) {
            buckets *= 2;
        }
        // Each insert moves one of the old buckets, and the old table stays until all have been moved.
        boolean isMoving = entryCount - PLACES * buckets <= buckets;
        return bytes(2 * buckets, entryCount) + (isMoving ? (double) (BUCKET_BYTES * buckets) : 0);
    }

    /** A new table is a power of two with at most 6.4 entries to a bucket. */
    private static long bucketsFor(long entryCount) {
        long least = (entryCount * 5 + 31) / 32;
        return least <= 1 ? 1 : Long.highestOneBit(least - 1) << 1;
    }

    private static double bytes(long buckets, long entryCount) {
        double extraBuckets = 0;
        if (entryCount > PLACES) {
            // The number of entries in one bucket is binomial. Each chance follows from the one before.
            double odds = 1.0 / (double) (buckets - 1);
            double chance = Math.pow(1 - 1.0 / (double) buckets, (double) entryCount);
            for (int chain = 1; chain <= Math.min(entryCount, LONGEST_CHAIN); chain++) {
                chance *= odds * (double) (entryCount - chain + 1) / chain;
                int overflows = Math.max(0, chain - 2) / (PLACES - 1);
                extraBuckets += chance * overflows;
            }
        }
        return BUCKET_BYTES * (double) buckets * (1 + extraBuckets);
    }
}
