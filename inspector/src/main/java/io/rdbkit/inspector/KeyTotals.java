package io.rdbkit.inspector;

/** The size of a group of keys. Do not implement this interface. */
public interface KeyTotals {
    /** How many keys there are. */
    long keyCount();

    /** How many of them have an expiry, past or future. */
    long expiringKeyCount();

    /** What they take: in the file for {@link SnapshotInfo}, and in a server for {@link MemoryReport}. */
    long byteCount();
}
