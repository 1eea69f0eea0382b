package io.rdbkit.converter.target;

import io.rdbkit.reader.decode.StreamField;

/**
 * The rule that a stream has had at least as many entries added as it holds, and as any group has read. Older servers
 * let {@code XSETID} and {@code ENTRIESREAD} break it. Pass every field of a stream through, in the file's order.
 */
public final class StreamCounterRule {
    private static final long UNKNOWN = -1;

    private long entriesAdded;
    private boolean isCorrected;

    public StreamCounterRule() {}

    /** The nearest number that keeps the rule. {@link StreamField#LENGTH} starts a new stream. */
    public long correct(StreamField field, long number) {
        long corrected = number;
        if (field == StreamField.LENGTH) {
            entriesAdded = number;
            isCorrected = false;
        } else if (field == StreamField.ENTRIES_ADDED) {
            entriesAdded = Long.compareUnsigned(number, entriesAdded) > 0 ? number : entriesAdded;
            corrected = entriesAdded;
        } else if (field == StreamField.GROUP_ENTRIES_READ
                && number != UNKNOWN
                && Long.compareUnsigned(number, entriesAdded) > 0) {
            corrected = entriesAdded;
        }
        isCorrected |= corrected != number;
        return corrected;
    }

    /** Whether any number of this stream has been changed. */
    public boolean isCorrected() {
        return isCorrected;
    }
}
