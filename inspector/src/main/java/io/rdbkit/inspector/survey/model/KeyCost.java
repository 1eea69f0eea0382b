package io.rdbkit.inspector.survey.model;

import org.jspecify.annotations.Nullable;

/** What one key costs. A meter fills the same object again for each key. */
public final class KeyCost {
    final Footprint bytes = new Footprint();
    Encoding encoding = Encoding.RAW;
    long elementCount;
    long largestElement;

    @Nullable
    Packable packable;

    /**
     * A value that is a table, and that higher thresholds would keep packed.
     *
     * @param thresholds the pair of settings that decide it
     * @param entryCount how many entries they must allow, or 0 if they allow enough
     * @param length how long an element they must allow, or 0 likewise
     * @param savedBytes what the allocator would then be spared
     */
    public record Packable(Thresholds thresholds, long entryCount, long length, long savedBytes) {}

    void clear() {
        bytes.clear();
        elementCount = 0;
        largestElement = 0;
        packable = null;
    }

    void sawElement(long length) {
        largestElement = Math.max(largestElement, length);
    }

    /** What {@code MEMORY USAGE key SAMPLES 0} answers. */
    public long byteCount() {
        return (long) (bytes.usage + 0.5);
    }

    /** The key's part of {@code used_memory}, without its part of the keyspace's tables. */
    public long allocatedByteCount() {
        return (long) (bytes.allocated + 0.5);
    }

    public Encoding encoding() {
        return encoding;
    }

    /** Elements, fields or entries; for a string, its length. */
    public long elementCount() {
        return elementCount;
    }

    /** The length of the longest member, field or value. */
    public long largestElement() {
        return largestElement;
    }

    public @Nullable Packable packable() {
        return packable;
    }
}
