package io.rdbkit.inspector.survey.model;

import java.util.Arrays;

/**
 * The field expiries of one hash, and the size of the index that Valkey builds over them.
 *
 * <p>Up to 127 fields are one vector of pointers. More go into a radix tree with a leaf for each window of 8,192 ms.
 * A window with more than 127 fields is cut into narrower ones, down to 16 ms, and then becomes a hash table.
 */
final class FieldExpiries {
    private static final int MAX_VECTOR = 127;
    private static final int WINDOW_BITS = 13;
    private static final int NARROWEST_BITS = 4;
    private static final int MAX_KEPT = 1 << 16;
    private static final int TREE_HEAD_BYTES = 32;
    private static final int TABLE_HEAD_BYTES = 80;

    /** The mean cost of one of the vectors that a window is cut into, for each of its fields. */
    private static final double CUT_VECTOR_BYTES = 9.9;

    private final SizeClasses allocator;
    private final RadixShape tree;
    private long[] kept = new long[16];
    private long count;

    FieldExpiries(SizeClasses allocator) {
        this.allocator = allocator;
        tree = new RadixShape(allocator);
    }

    void clear() {
        count = 0;
    }

    void add(long expiresAtMillis) {
        if (count == kept.length && count < MAX_KEPT) {
            kept = Arrays.copyOf(kept, 2 * kept.length);
        }
        if (count < kept.length) {
            kept[(int) count] = expiresAtMillis;
        }
        count++;
    }

    long count() {
        return count;
    }

    double valkeyIndexBytes() {
        if (count <= MAX_VECTOR) {
            return vectorBytes(count);
        }
        int keptCount = (int) Math.min(count, MAX_KEPT);
        Arrays.sort(kept, 0, keptCount);
        double scale = (double) count / keptCount;
        double crowdedBytes = 0;
        double vectorBytes = 0;
        double inVectors = 0;
        double singles = 0;
        double pairs = 0;
        tree.clear();
        for (int from = 0, to; from < keptCount; from = to) {
            to = endOfWindow(from, keptCount, WINDOW_BITS);
            tree.addTime(kept[from] >> WINDOW_BITS << WINDOW_BITS);
            if (to - from > MAX_VECTOR) {
                crowdedBytes += crowdedWindowBytes(from, to, scale);
            } else {
                vectorBytes += vectorBytes(to - from);
                inVectors += to - from;
                singles += to - from == 1 ? 1 : 0;
                pairs += to - from == 2 ? 1 : 0;
            }
        }
        // Each field that was not kept either opens a window, or makes a vector longer.
        double newWindows = newWindows(singles, pairs, scale - 1);
        double treeBytes = (double) tree.finish().byteCount() * (1 + newWindows / (double) tree.keyCount());
        double bytesEach = inVectors == singles ? CUT_VECTOR_BYTES : vectorBytes / (inVectors - singles);
        vectorBytes += bytesEach * (inVectors * (scale - 1) - newWindows);
        return TREE_HEAD_BYTES + treeBytes + crowdedBytes + vectorBytes;
    }

    /**
     * How many more windows the fields that were not kept will open. A server writes fields in random order, so the
     * kept ones are a sample, and its windows of one and of two fields tell how many it missed (Chao's estimator).
     */
    private static double newWindows(double singles, double pairs, double moreForEachKept) {
        double missed = singles * singles / (2 * (pairs + 1));
        return missed == 0 ? 0 : missed * -Math.expm1(-moreForEachKept * singles / missed);
    }

    private double crowdedWindowBytes(int start, int end, double scale) {
        double bytes = 0;
        for (int from = start, to; from < end; from = to) {
            to = endOfWindow(from, end, NARROWEST_BITS);
            double fields = scale * (to - from);
            bytes += fields <= MAX_VECTOR
                    ? CUT_VECTOR_BYTES * fields
                    : TABLE_HEAD_BYTES + TableBuckets.bytesWhenGrown(MAX_VECTOR / 2, Math.round(fields));
        }
        return bytes;
    }

    private int endOfWindow(int from, int end, int bits) {
        int to = from + 1;
        while (to < end && kept[to] >> bits == kept[from] >> bits) {
            to++;
        }
        return to;
    }

    /** A single field needs no vector, since the pointer to the vector can be that field. */
    private double vectorBytes(long fieldCount) {
        return fieldCount <= 1 ? 0 : (double) allocator.round(Long.BYTES * (fieldCount + 1));
    }
}
