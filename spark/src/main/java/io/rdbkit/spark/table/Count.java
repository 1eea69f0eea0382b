package io.rdbkit.spark.table;

import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;

/** What a scan counts, as SQL metrics. */
enum Count {
    FILES_READ("filesRead", "files read to their end"),
    CORRUPT_FILES("corruptFiles", "corrupt files skipped"),
    MISSING_FILES("missingFiles", "missing files skipped"),
    FILES_WITH_LOSS("filesWithLoss", "files with an allowed loss"),
    LATER_COMMANDS("laterCommands", "later commands left out"),
    KEYS_FILTERED("keysFiltered", "keys skipped by pushed filters"),
    VALUES_DECODED("valuesDecoded", "values decoded");

    private record Reading(@Override String name, @Override long value) implements CustomTaskMetric {}

    private final String id;
    private final String description;

    Count(String id, String description) {
        this.id = id;
        this.description = description;
    }

    CustomMetric metric() {
        return new SumMetric(id, description);
    }

    CustomTaskMetric reading(long value) {
        return new Reading(id, value);
    }
}
