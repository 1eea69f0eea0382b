package io.rdbkit.spark.table;

/** The options that the table takes, by the names that users give them. */
enum ReadOption {
    PATH("path"),
    PATHS("paths"),
    PATH_GLOB_FILTER("pathGlobFilter"),
    IGNORE_CORRUPT_FILES("ignoreCorruptFiles"),
    IGNORE_MISSING_FILES("ignoreMissingFiles"),
    ALLOW_LOSS("allowLoss"),
    MEMBER("member"),
    MAX_VALUE_BYTES("maxValueBytes");

    final String key;

    ReadOption(String key) {
        this.key = key;
    }
}
