package io.rdbkit.spark.fleet;

import io.rdbkit.converter.BatchReport;
import java.util.Locale;

/** How a file fared: as in a batch, but with failures told apart by the exit code that {@code rdbkit convert} gives. */
enum Status {
    CONVERTED(BatchReport.Status.CONVERTED, 0),
    SKIPPED(BatchReport.Status.SKIPPED, 0),
    WRONG_USAGE(BatchReport.Status.FAILED, 2),
    DAMAGED(BatchReport.Status.FAILED, 3),
    REFUSED(BatchReport.Status.FAILED, 4),
    FAILED(BatchReport.Status.FAILED, 5);

    final BatchReport.Status inBatch;
    final int exitCode;

    Status(BatchReport.Status inBatch, int exitCode) {
        this.inBatch = inBatch;
        this.exitCode = exitCode;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
