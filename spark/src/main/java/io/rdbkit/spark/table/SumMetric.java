package io.rdbkit.spark.table;

import org.apache.spark.sql.connector.metric.CustomSumMetric;

/** A count that is summed over tasks. */
public final class SumMetric extends CustomSumMetric {
    private final String name;
    private final String description;

    /** Spark's UI makes one by reflection, only to add up the values. */
    public SumMetric() {
        this("", "");
    }

    SumMetric(String name, String description) {
        this.name = name;
        this.description = description;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return description;
    }
}
