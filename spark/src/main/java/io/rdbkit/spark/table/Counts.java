package io.rdbkit.spark.table;

import java.util.Arrays;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;

/** One task's counts. */
@SuppressWarnings("EnumOrdinal") // The index never leaves this class, and a map would box a number for each key.
final class Counts {
    private final long[] values = new long[Count.values().length];

    void add(Count count, long amount) {
        values[count.ordinal()] += amount;
    }

    CustomTaskMetric[] readings() {
        Count[] counts = Count.values();
        CustomTaskMetric[] readings = new CustomTaskMetric[counts.length];
        Arrays.setAll(readings, i -> counts[i].reading(values[i]));
        return readings;
    }
}
