package io.rdbkit.inspector.survey.memory;

import io.rdbkit.inspector.MemoryOptions;
import io.rdbkit.inspector.survey.model.KeyCost;
import io.rdbkit.inspector.survey.model.KeyMeter;
import io.rdbkit.inspector.survey.tally.KeyspaceTally;
import io.rdbkit.reader.decode.RecordDecoder;
import java.util.Arrays;

/** The sums that come out the same in any order of keys. The arrays go by server; all else is about the first. */
final class MemoryTally {
    final KeyspaceTally[] keyspaces;
    final long[] allocatedBytes;
    final Histograms histograms = new Histograms();
    final Savings savings = new Savings();
    final TopKeys largest;
    final TopKeys hottest;
    final TopKeys coldest;

    /** The largest of the keys that are over the limit, and how many of those there are. */
    final TopKeys oversized = new TopKeys(1);

    long oversizedCount;
    private final long maxKeyBytes;

    MemoryTally(MemoryOptions options, int serverCount) {
        keyspaces = new KeyspaceTally[serverCount];
        Arrays.setAll(keyspaces, unused -> new KeyspaceTally());
        allocatedBytes = new long[serverCount];
        largest = new TopKeys(options.topCount());
        hottest = new TopKeys(options.topCount());
        coldest = new TopKeys(options.topCount());
        maxKeyBytes = options.maxKeyBytes().orElse(Long.MAX_VALUE);
    }

    /** Adds the key that the meters have just measured. */
    void add(KeyOrigin origin, RecordDecoder key, KeyMeter[] meters) {
        for (int i = 0; i < meters.length; i++) {
            KeyCost cost = meters[i].cost();
            keyspaces[i].add(key, cost.encoding().label(), cost.byteCount());
            allocatedBytes[i] += cost.allocatedByteCount();
        }
        KeyCost cost = meters[0].cost();
        histograms.add(key, origin.referenceMillis(), cost.byteCount());
        savings.add(cost.packable());
        largest.offer(0, origin, key, cost);
        if (key.frequency() >= 0) {
            hottest.offer(key.frequency(), origin, key, cost);
        }
        if (key.idleSeconds() >= 0) {
            coldest.offer(key.idleSeconds(), origin, key, cost);
        }
        if (cost.byteCount() > maxKeyBytes) {
            oversized.offer(0, origin, key, cost);
            oversizedCount++;
        }
    }

    void addAll(MemoryTally other) {
        for (int i = 0; i < keyspaces.length; i++) {
            keyspaces[i].add(other.keyspaces[i]);
            allocatedBytes[i] += other.allocatedBytes[i];
        }
        histograms.addAll(other.histograms);
        savings.addAll(other.savings);
        largest.addAll(other.largest);
        hottest.addAll(other.hottest);
        coldest.addAll(other.coldest);
        oversized.addAll(other.oversized);
        oversizedCount += other.oversizedCount;
    }
}
