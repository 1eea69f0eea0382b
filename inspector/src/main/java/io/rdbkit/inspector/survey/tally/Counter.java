package io.rdbkit.inspector.survey.tally;

import io.rdbkit.inspector.KeyTotals;

/** Running totals of a group of keys. */
public final class Counter implements KeyTotals {
    private long keyCount;
    private long expiringKeyCount;
    private long byteCount;

    public void add(boolean expires, long bytes) {
        keyCount++;
        expiringKeyCount += expires ? 1 : 0;
        byteCount += bytes;
    }

    public void add(KeyTotals other) {
        keyCount += other.keyCount();
        expiringKeyCount += other.expiringKeyCount();
        byteCount += other.byteCount();
    }

    @Override
    public long keyCount() {
        return keyCount;
    }

    @Override
    public long expiringKeyCount() {
        return expiringKeyCount;
    }

    @Override
    public long byteCount() {
        return byteCount;
    }
}
