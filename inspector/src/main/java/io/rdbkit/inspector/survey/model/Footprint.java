package io.rdbkit.inspector.survey.model;

/** A running sum of bytes, counted both ways. They are fractions because some structures are priced at their mean. */
final class Footprint {
    double usage;
    double allocated;

    void clear() {
        usage = 0;
        allocated = 0;
    }

    void add(long usageBytes, long allocatedBytes) {
        addMean((double) usageBytes, (double) allocatedBytes);
    }

    /** Adds bytes that {@code MEMORY USAGE} counts just as they were allocated. */
    void add(long bytes) {
        add(bytes, bytes);
    }

    void add(Footprint other) {
        addMean(other.usage, other.allocated);
    }

    void addMean(double usageBytes, double allocatedBytes) {
        usage += usageBytes;
        allocated += allocatedBytes;
    }

    void addMean(double bytes) {
        addMean(bytes, bytes);
    }
}
