package io.rdbkit.live.load;

import static java.util.Objects.requireNonNull;

import io.rdbkit.live.topology.Backoff;
import io.rdbkit.live.topology.Session;
import io.rdbkit.live.wire.Endpoint;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ProgressListener;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Sends the staged keys at the allowed rate, and clears up if it has to stop. */
final class Sender {
    /** No more keys are started while this many steps wait, as they do for a slot to move. */
    private static final int MAX_QUEUED = 8192;

    private static final int PROGRESS_STEP_BYTES = 64 * 1024;

    /** The pace is kept in steps of at least the first time. After a stall, no more than the second is made up for. */
    private static final long MIN_PAUSE_NANOS = 5_000_000;

    private static final long MAX_LAG_NANOS = 100_000_000;

    private final LoadContext load;
    private final LoadPlan plan;
    private final ProgressListener progress;
    private final double nanosPerKey;
    private final long startNanos = System.nanoTime();
    private double dueNanos;

    Sender(LoadContext load, LoadPlan plan, ProgressListener progress) {
        this.load = load;
        this.plan = plan;
        this.progress = progress;
        nanosPerKey =
                load.options().rate().isPresent() ? 1e9 / load.options().rate().getAsLong() : 0;
    }

    void run() throws IOException {
        try (RecordDecoder file = load.staged().open();
                StepCommands commands = new StepCommands(load, plan, file.header());
                Dispatcher dispatcher = new Dispatcher(load, commands)) {
            try {
                sendAll(file, dispatcher);
            } catch (IOException e) {
                deleteTemporaryKeys(dispatcher.windDown());
                throw e;
            }
        }
    }

    private void sendAll(RecordDecoder file, Dispatcher dispatcher) throws IOException {
        long nextProgress = 0;
        while (file.next()) {
            if (file.kind() == RecordKind.KEY && plan.accepts(file)) {
                load.staged().awaitSound(file.offset());
                keepPace(dispatcher);
                load.checkSignal();
                dispatcher.add(file);
                while (dispatcher.queuedCount() > MAX_QUEUED && !dispatcher.settle()) {
                    load.checkSignal();
                }
                if (file.offset() >= nextProgress) {
                    progress.onProgress(file.offset(), load.staged().size());
                    nextProgress = file.offset() + PROGRESS_STEP_BYTES;
                }
            }
        }
        while (!dispatcher.settle()) {
            load.checkSignal();
        }
        progress.onProgress(load.staged().size(), load.staged().size());
    }

    private void keepPace(Dispatcher dispatcher) throws IOException {
        if (nanosPerKey == 0) {
            return;
        }
        if (dueNanos - elapsedNanos() > MIN_PAUSE_NANOS) {
            dispatcher.settle(); // What is buffered would otherwise go out in a burst.
            Backoff.sleep(Math.max((long) (dueNanos - elapsedNanos()) / 1_000_000, 0));
        }
        dueNanos = Math.max(dueNanos, (double) elapsedNanos() - MAX_LAG_NANOS) + nanosPerKey;
    }

    private long elapsedNanos() {
        return System.nanoTime() - startNanos;
    }

    /** Uses new connections, and tries no node again that has failed. */
    private void deleteTemporaryKeys(List<Attempt> attempts) throws IOException {
        Set<Endpoint> failed = new HashSet<>();
        try (Session session = new Session(load.topology())) {
            for (Attempt attempt : attempts) {
                byte[] name = TemporaryNames.of(requireNonNull(attempt.name));
                Endpoint node = requireNonNull(attempt.node);
                try {
                    if (!failed.contains(node)) {
                        session.call(attempt.database, name, Session.Command.of("DEL", name))
                                .orRefuse("DEL");
                    }
                } catch (IOException e) {
                    failed.add(node);
                }
                if (failed.contains(node)) {
                    load.account()
                            .tally
                            .note(
                                    LoadNote.TEMPORARY_KEYS_LEFT,
                                    '"' + Bytes.of(name).abbreviate(100) + '"');
                }
            }
        }
    }
}
