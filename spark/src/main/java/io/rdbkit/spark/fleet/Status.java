package io.rdbkit.spark.fleet;

import java.util.Locale;

/** How a file fared, with the exit code that {@code rdbkit convert} gives for the same. */
enum Status {
    CONVERTED(0),
    SKIPPED(0),
    WRONG_USAGE(2),
    DAMAGED(3),
    REFUSED(4),
    FAILED(5);

    final int exitCode;

    Status(int exitCode) {
        this.exitCode = exitCode;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
