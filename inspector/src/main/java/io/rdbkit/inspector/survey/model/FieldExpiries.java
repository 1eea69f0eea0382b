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
        double bytes = 0;
        tree.clear();
        double singles = 0;
        double pairs = 0;
        for (int from = 0, to; from < keptCount; from = to) {
            to = endOfWindow(from, keptCount, WINDOW_BITS);
            bytes += to - from <= MAX_VECTOR ? vectorBytes(to - from) : crowdedWindowBytes(from, to);
            tree.addTime(kept[from] >> WINDOW_BITS << WINDOW_BITS);
            singles += to - from == 1 ? 1 : 0;
            pairs += to - from == 2 ? 1 : 0;
        }
        double more = (double) (count - keptCount);
        double newWindows = newWindows(singles, pairs, more / keptCount);
        double bytesEach = singles == keptCount ? CUT_VECTOR_BYTES : bytes / (keptCount - singles);
        double treeBytes = (double) tree.finish().byteCount() * (1 + newWindows / (double) tree.keyCount());
        return TREE_HEAD_BYTES + treeBytes + bytes + bytesEach * (more - newWindows);
    }

    /**
     * How many more windows the fields that were not kept will open. A server writes fields in random order, so the
     * kept ones are a sample, and its windows of one and of two fields tell how many it missed (Chao's estimator).
     */
    private static double newWindows(double singles, double pairs, double moreForEachKept) {
        double missed = singles * singles / (2 * (pairs + 1));
        return missed == 0 ? 0 : missed * -Math.expm1(-moreForEachKept * singles / missed);
    }

    private double crowdedWindowBytes(int start, int end) {
        double bytes = 0;
        for (int from = start, to; from < end; from = to) {
            to = endOfWindow(from, end, NARROWEST_BITS);
            bytes += to - from <= MAX_VECTOR
                    ? CUT_VECTOR_BYTES * (to - from)
                    : TABLE_HEAD_BYTES + TableBuckets.bytesWhenGrown(MAX_VECTOR / 2, to - from);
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
