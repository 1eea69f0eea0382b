package io.rdbkit.replay.commands;

/** The positions from {@code start} up to {@code end}, of a list's elements or of a sorted set's ranks. */
record IndexRange(int start, int end) {
    IndexRange {
        end = Math.max(start, end);
    }

    /** Between two indexes, both included, of which a negative one counts from the end. */
    static IndexRange between(long first, long last, int size) {
        long start = first < 0 ? first + size : first;
        long end = Math.min(last < 0 ? last + size : last, size - 1L) + 1;
        return new IndexRange((int) Math.min(Math.max(start, 0), size), (int) Math.max(end, 0));
    }

    /** What {@code LIMIT} leaves. A negative count is no limit. */
    IndexRange limit(long offset, long count) {
        int first = start + (int) Math.min(offset, end - start);
        return new IndexRange(first, count < 0 ? end : first + (int) Math.min(count, end - first));
    }

    /** The same positions, counted from the other end. */
    IndexRange mirror(int size) {
        return new IndexRange(size - end, size - start);
    }
}
