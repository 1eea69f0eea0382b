package io.rdbkit.inspector.survey.info;

import io.rdbkit.inspector.SnapshotInfo;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyHeader;
import java.util.ArrayList;
import java.util.List;

/** Counts the keys that had expired at one time, and keeps the first few. */
final class ExpiredTally implements SnapshotInfo.ExpiredKeys {
    private static final int MAX_SAMPLES = 10;

    private final long atMillis;
    private final List<Bytes> samples = new ArrayList<>();
    private long count;

    ExpiredTally(long atMillis) {
        this.atMillis = atMillis;
    }

    ExpiredTally fork() {
        return new ExpiredTally(atMillis);
    }

    void add(KeyHeader key) {
        long expiry = key.expiresAtMillis();
        if (expiry != KeyHeader.NO_EXPIRY && expiry < atMillis && count++ < MAX_SAMPLES) {
            samples.add(Inventory.cut(key.key()));
        }
    }

    void moveTo(ExpiredTally total) {
        total.count += count;
        total.samples.addAll(samples.subList(0, Math.min(samples.size(), MAX_SAMPLES - total.samples.size())));
        count = 0;
        samples.clear();
    }

    @Override
    public long keyCount() {
        return count;
    }

    @Override
    public List<Bytes> samples() {
        return List.copyOf(samples);
    }
}
