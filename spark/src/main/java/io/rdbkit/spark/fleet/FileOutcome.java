package io.rdbkit.spark.fleet;

import static java.util.Objects.requireNonNullElse;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** What became of a file. Between a task's end and the driver's commit, {@code staged} holds the finished output. */
record FileOutcome(
        Assignment assignment,
        Status status,
        long keysWritten,
        List<Lost> losses,
        List<Warning> warnings,
        @Nullable Failure failure,
        @Nullable Staged staged)
        implements Serializable {
    record Staged(Path path, long byteCount) implements Serializable {}

    record Warning(String message, String json) implements Serializable {
        static Warning of(Remark remark) {
            return new Warning(remark.message(), remark.toJson());
        }
    }

    record Lost(LossKind kind, String amount, boolean isAllowed, List<String> samples, String json)
            implements Serializable {
        static Lost of(Loss loss) {
            return new Lost(
                    loss.kind(),
                    loss.amount(),
                    loss.isAllowed(),
                    loss.samples().stream().map(Bytes::toString).toList(),
                    loss.toJson());
        }
    }

    static FileOutcome skipped(Assignment assignment) {
        return new FileOutcome(assignment, Status.SKIPPED, 0, List.of(), List.of(), null, null);
    }

    static FileOutcome withoutOutput(Assignment assignment, Status status, String message) {
        return new FileOutcome(assignment, status, 0, List.of(), List.of(), new Failure(message), null);
    }

    static FileOutcome damaged(Assignment assignment, RdbException damage) {
        return new FileOutcome(assignment, Status.DAMAGED, 0, List.of(), List.of(), Failure.of(damage), null);
    }

    static FileOutcome refused(Assignment assignment, List<Lost> losses, List<Warning> warnings) {
        Failure failure = new Failure("stopped, because data would be lost");
        return new FileOutcome(assignment, Status.REFUSED, 0, losses, warnings, failure, null);
    }

    static FileOutcome failed(Assignment assignment, Throwable failure) {
        return withoutOutput(assignment, Status.FAILED, requireNonNullElse(failure.getMessage(), failure.toString()));
    }
}
