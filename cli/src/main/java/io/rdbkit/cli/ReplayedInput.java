package io.rdbkit.cli;

import io.rdbkit.cli.view.Console;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.replay.ReplayOptions;
import io.rdbkit.replay.ReplayedLog;
import io.rdbkit.replay.Replayer;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A log that is replayed when it is first read, so that a mistake in the other arguments is found before the wait. */
final class ReplayedInput {
    private final Source log;
    private final ReplayOptions options;
    private final BooleanSupplier isOnlyInput;
    private final Console console;

    /** Its temporary file has no name, and goes with the process. */
    private @Nullable ReplayedLog replayed;

    private @Nullable IOException failure;

    ReplayedInput(Source log, ReplayOptions options, BooleanSupplier isOnlyInput, Console console) {
        this.isOnlyInput = isOnlyInput;
        this.log = log;
        this.options = options;
        this.console = console;
    }

    /** What is said of the result, such as its checksum or that it is sound, is not said of the log. */
    Source source() {
        return log.withContent(this::open).withName(log.name() + " (replayed)");
    }

    private synchronized InputStream open() throws IOException {
        if (replayed == null) {
            ReplayedLog result = replay();
            refuseToUndoNothing(result);
            replayed = result;
            // The held keys are garbage now, and the collector would rather grow the heap than find that out.
            System.gc();
            console.remarkOnOpening(result.remarks(), log.name() + ": ");
        }
        return replayed.snapshot().openStored();
    }

    /** The user asked for an earlier state, and would get this one. Among other inputs, the flag may be for those. */
    private void refuseToUndoNothing(ReplayedLog result) throws IOException {
        if (isOnlyInput.getAsBoolean()
                && result.remarks().stream().anyMatch(remark -> remark.id().equals("nothing-to-undo"))) {
            result.close();
            throw new UsageException(log.name() + " is a snapshot with no commands, so --until, --stop-before and"
                    + " --skip-command can undo nothing in it. Give the server's append-only file or folder.");
        }
    }

    /** A command may open its input again after a failure, and a pipe would then seem empty. */
    private ReplayedLog replay() throws IOException {
        if (failure == null) {
            try {
                return Replayer.replay(log, options);
            } catch (IOException e) {
                failure = e;
            }
        }
        throw failure;
    }
}
