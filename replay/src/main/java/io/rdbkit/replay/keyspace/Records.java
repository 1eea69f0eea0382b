package io.rdbkit.replay.keyspace;

import io.rdbkit.encodings.Crc64;
import java.util.ArrayList;
import java.util.List;

/** Where some records lie in the temporary file, in order, and how many keys they have. */
public final class Records {
    /** A range of the file, and the CRC-64 of its bytes. */
    public record Extent(long start, long end, long checksum) {
        public long length() {
            return end - start;
        }
    }

    private final List<Extent> extents = new ArrayList<>();
    private long keyCount;
    private long expiringKeyCount;

    public Records() {}

    public void add(Extent extent) {
        int last = extents.size() - 1;
        if (last >= 0 && extents.get(last).end == extent.start) {
            Extent before = extents.get(last);
            long checksum = Crc64.combine(before.checksum, extent.checksum, extent.length());
            extents.set(last, new Extent(before.start, extent.end, checksum));
        } else {
            extents.add(extent);
        }
    }

    public void addAll(Records later) {
        later.extents.forEach(this::add);
        countKeys(later.keyCount, later.expiringKeyCount);
    }

    public void countKeys(long keys, long expiringKeys) {
        keyCount += keys;
        expiringKeyCount += expiringKeys;
    }

    public List<Extent> extents() {
        return extents;
    }

    public long keyCount() {
        return keyCount;
    }

    public long expiringKeyCount() {
        return expiringKeyCount;
    }
}
