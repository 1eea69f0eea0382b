package io.rdbkit.replay.keyspace;

import io.rdbkit.converter.Target;
import io.rdbkit.encodings.Crc64;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

    private @Nullable Target format;

    public Records() {}

    /** Notes a format that some of the keys need. */
    public void need(Target needed) {
        format = formatFrom(needed);
    }

    /** The format that holds all the keys, which is the given one unless some need a later. */
    public Target formatFrom(Target oldest) {
        return format != null && format.rdbVersion() > oldest.rdbVersion() ? format : oldest;
    }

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
        if (later.format != null) {
            need(later.format);
        }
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
