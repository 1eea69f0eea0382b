package io.rdbkit.spark.fleet;

import static java.util.Objects.requireNonNullElse;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.reader.Bytes;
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
        List<String> messages,
        @Nullable Staged staged)
        implements Serializable {
    record Staged(Path path, long byteCount) implements Serializable {}

    record Lost(LossKind kind, long count, boolean isAllowed, List<String> samples) implements Serializable {
        static Lost of(Loss loss) {
            return new Lost(
                    loss.kind(),
                    loss.count(),
                    loss.isAllowed(),
                    loss.samples().stream().map(Bytes::toString).toList());
        }
    }

    static Outcome withoutOutput(Assignment assignment, Status status, String message) {
        return new Outcome(assignment, status, 0, List.of(), List.of(message), null);
    }

    static Outcome refused(Assignment assignment, List<Lost> losses, List<String> messages) {
        return new Outcome(assignment, Status.REFUSED, 0, losses, messages, null);
    }

    static Outcome failed(Assignment assignment, Throwable failure) {
        return withoutOutput(assignment, Status.FAILED, requireNonNullElse(failure.getMessage(), failure.toString()));
    }
}
