package io.rdbkit.spark.fleet;

import static java.util.Objects.requireNonNullElse;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** What became of a file. Between a task's end and the driver's commit, {@code staged} holds the finished output. */
record Outcome(
        Assignment assignment,
        Status status,
        long keysWritten,
        List<Lost> losses,
        List<Warning> warnings,
        @Nullable Failure failure,
        @Nullable Staged staged)
        implements Serializable {
    record Staged(Path path, long byteCount) implements Serializable {}

    record Warning(String id, long count, String message) implements Serializable {}

    record Lost(LossKind kind, long count, boolean isAllowed, List<String> samples) implements Serializable {
        static Lost of(Loss loss) {
            return new Lost(
                    loss.kind(),
                    loss.count(),
                    loss.isAllowed(),
                    loss.samples().stream().map(Bytes::toString).toList());
        }
    }

    static Outcome skipped(Assignment assignment) {
        return new Outcome(assignment, Status.SKIPPED, 0, List.of(), List.of(), null, null);
    }

    static Outcome withoutOutput(Assignment assignment, Status status, String message) {
        return new Outcome(assignment, status, 0, List.of(), List.of(), new Failure(message), null);
    }

    static Outcome damaged(Assignment assignment, RdbException damage) {
        return new Outcome(assignment, Status.DAMAGED, 0, List.of(), List.of(), Failure.of(damage), null);
    }

    static Outcome refused(Assignment assignment, List<Lost> losses, List<Warning> warnings) {
        Failure failure = new Failure("stopped, because data would be lost");
        return new Outcome(assignment, Status.REFUSED, 0, losses, warnings, failure, null);
    }

    static Outcome failed(Assignment assignment, Throwable failure) {
        return withoutOutput(assignment, Status.FAILED, requireNonNullElse(failure.getMessage(), failure.toString()));
    }
}
