package io.rdbkit.reader;

/**
 * The ID of a stream entry. Both parts are unsigned.
 *
 * @param millis the time part
 * @param sequence the part that tells apart entries of the same time
 */
public record StreamId(long millis, long sequence) implements Comparable<StreamId> {
    @Override
    public int compareTo(StreamId other) {
        int order = Long.compareUnsigned(millis, other.millis);
        return order != 0 ? order : Long.compareUnsigned(sequence, other.sequence);
    }

    /** The ID as Redis writes it, such as {@code 1700000000000-0}. */
    @Override
    public String toString() {
        return Long.toUnsignedString(millis) + "-" + Long.toUnsignedString(sequence);
    }
}
