package io.rdbkit.inspector.survey.model;

import java.util.HashSet;
import java.util.Set;

/**
 * Measures Redis 8's tree of the IDs that are pending in any group of one stream, with a list of groups for each.
 *
 * <p>Groups may share IDs, and holding them all would take memory. So it keeps the IDs whose hash ends in some number
 * of zero bits, which is a fair sample of the distinct ones, and asks for one more zero whenever the sample is full.
 */
final class PendingIndex {
    private static final int MAX_SAMPLE = 8192;
    private static final int TREE_HEAD = 32;
    private static final int LIST_HEAD = 48;

    private Set<Long> sample = new HashSet<>();
    private int zeroBits;
    private long groupIdCount;
    private long groupTreeBytes;

    void clear() {
        sample = sample.isEmpty() ? sample : new HashSet<>();
        zeroBits = 0;
        groupIdCount = 0;
        groupTreeBytes = 0;
    }

    void addId(long millis, long sequence) {
        long hash = mix(mix(millis) + sequence);
        if (Long.numberOfTrailingZeros(hash) >= zeroBits && sample.add(hash) && sample.size() > MAX_SAMPLE) {
            zeroBits++;
            sample.removeIf(kept -> Long.numberOfTrailingZeros(kept) < zeroBits);
        }
    }

    private static long mix(long value) {
        long product = (value ^ value >>> 32) * 0x9E3779B97F4A7C15L;
        return product ^ product >>> 29;
    }

    /** Takes a group's own finished tree, which tells what an ID costs in the shared one. */
    void addGroup(RadixShape pending) {
        groupIdCount += pending.keyCount();
        groupTreeBytes += pending.keyCount() == 0 ? 0 : pending.byteCount();
    }

    void addTo(Footprint sum, SizeClasses allocator) {
        if (groupIdCount > 0) {
            double idCount = Math.min(Math.scalb((double) sample.size(), zeroBits), (double) groupIdCount);
            sum.add(allocator.round(TREE_HEAD));
            sum.addMean(idCount * (double) groupTreeBytes / (double) groupIdCount);
            sum.addMean(0, idCount * (double) allocator.round(LIST_HEAD));
        }
    }
}
