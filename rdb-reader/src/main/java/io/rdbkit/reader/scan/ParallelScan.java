package io.rdbkit.reader.scan;

import io.rdbkit.encodings.Crc64;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.RdbInput;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads a snapshot on several threads, with results in the file's order.
 *
 * <p>Every thread does the same round: frame a batch, one thread at a time; process it, in parallel; then commit every
 * finished batch whose turn has come, again one thread at a time. Passing these roles round keeps a batch in the cache
 * of the core that read it, and needs no more threads than cores. The first failure in the file's order ends the scan.
 */
public final class ParallelScan<W extends BatchWorker> {
    private static final int MAX_FRAMED_RECORD = 16 << 20;

    /** A generous bound on what a worker holds while its records are of ordinary size. */
    private static final long HEAP_FOR_EACH_THREAD = 16 << 20;

    private final class Slot {
        final Batch batch = new Batch(file.fork(), turns);
        final W worker = newWorker.apply(batch);

        @Nullable
        Throwable failure;
    }

    private final RecordDecoder file;
    private final Function<Batch, W> newWorker;
    private final int threadCount;
    private final Turns turns = new Turns();
    private final List<Thread> helpers = new ArrayList<>();

    // Guarded by the framer's monitor.
    private final Framer framer;
    private long nextSequence;

    // Guarded by the monitor of turns.
    private final List<Slot> slots = new ArrayList<>();
    private final Deque<Slot> free = new ArrayDeque<>();
    private final Map<Long, Slot> finished = new HashMap<>();

    /** The checksum of the file up to the batch whose turn it is. Only that batch touches it. */
    private long checksum;

    private ParallelScan(RecordDecoder file, int threads, Function<Batch, W> newWorker) {
        long heap = Runtime.getRuntime().maxMemory();
        this.file = file;
        this.newWorker = newWorker;
        threadCount = (int) Math.max(1, Math.min(threads, heap / HEAP_FOR_EACH_THREAD));
        framer = new Framer(file, (int) Math.max(
                Framer.BATCH_SIZE, Math.min(MAX_FRAMED_RECORD / Math.max(2, threadCount), heap / 32 / threadCount)));
        checksum = file.input().checksum();
    }

    /**
     * Reads a decoder that was just opened up to its checksum, and returns the workers that took part. Follow with
     * {@link RecordDecoder#readTrailer}. A small heap gets fewer threads than were asked for.
     */
    public static <W extends BatchWorker> List<W> run(RecordDecoder file, int threads, Function<Batch, W> newWorker)
            throws IOException {
        try {
            return new ParallelScan<>(file, threads, newWorker).run();
        } catch (RdbException e) {
            throw e.inSource(file.sourceName());
        }
    }

    private List<W> run() throws IOException {
        work();
        joinHelpers();
        List<W> workers = new ArrayList<>();
        for (Slot slot : slots) {
            slot.batch.decoder.close();
            workers.add(slot.worker);
        }
        turns.rethrow();
        return workers;
    }

    private void work() {
        try {
            for (Slot slot; (slot = frameNext()) != null; ) {
                if (!slot.batch.streamed) {
                    process(slot);
                }
                commitFinished(slot);
            }
        } catch (IOException | RuntimeException | Error e) {
            turns.fail(e);
        }
    }

    private @Nullable Slot frameNext() throws IOException {
        synchronized (framer) {
            turns.rethrow();
            if (file.hasEnded()) {
                return null;
            }
            try {
                Slot slot = takeSlot();
                slot.batch.sequence = nextSequence++;
                framer.fill(slot.batch);
                if (slot.batch.streamed) {
                    slot = exchangeForFirst(slot);
                    stream(slot);
                } else if (helpers.size() < threadCount - 1 && slot.batch.length > Framer.BATCH_SIZE / 4) {
                    file.readAhead();
                    startHelper();
                }
                return slot;
            } catch (IOException | RuntimeException | Error e) {
                turns.fail(e); // Before the next thread gets the input, which is now in the middle of a record.
                throw e;
            }
        }
    }

    private Slot takeSlot() throws IOException {
        synchronized (turns) {
            // Twice as many slots as threads, so that one slow batch does not stall the others.
            if (free.isEmpty() && slots.size() < 2 * threadCount) {
                slots.add(new Slot());
                return slots.get(slots.size() - 1);
            }
            while (free.isEmpty()) {
                turns.awaitChange();
            }
            return free.pop();
        }
    }

    private void process(Slot slot) {
        Batch batch = slot.batch;
        try {
            batch.checksum = Crc64.update(0, batch.array, 0, batch.length);
            slot.worker.process(batch.decoder);
        } catch (IOException | RuntimeException | Error e) {
            slot.failure = e;
        }
    }

    /** Waits for the turn. One worker takes every streamed record, so that only its buffers grow to their size. */
    private Slot exchangeForFirst(Slot slot) throws IOException {
        slot.batch.awaitTurn();
        synchronized (turns) {
            Slot first = slots.get(0);
            free.push(slot);
            free.remove(first);
            first.batch.sequence = slot.batch.sequence;
            first.batch.streamed = true;
            first.batch.plainStrings = false;
            return first;
        }
    }

    /** Gives the address of the record that the heap had no room for. */
    private static RdbException tooLarge(RecordDecoder decoder) {
        return decoder.input()
                .error(RdbException.Kind.LIMIT, decoder.offset(), "a record that fits the Java heap", "a larger one")
                .advise("Give Java more memory, as in JAVA_OPTS=-Xmx4g.");
    }

    private void stream(Slot slot) throws IOException {
        RdbInput in = file.input();
        in.setChecksum(checksum);
        file.resume(file.database(), in.offset() + 1);
        try {
            slot.worker.process(file);
        } catch (OutOfMemoryError e) {
            throw tooLarge(file);
        }
        while (file.next()) {
            file.value().skip();
        }
        checksum = in.checksum();
    }

    private void commitFinished(Slot own) throws IOException {
        Slot slot;
        synchronized (turns) {
            finished.put(own.batch.sequence, own);
            slot = finished.remove(turns.current());
        }
        while (slot != null) {
            if (slot.failure != null) {
                turns.fail(slot.failure);
            }
            turns.rethrow();
            if (!slot.batch.streamed) {
                checksum = Crc64.combine(checksum, slot.batch.checksum, slot.batch.length);
            }
            slot.worker.commit();
            synchronized (turns) {
                free.push(slot);
                turns.advance();
                slot = finished.remove(turns.current());
            }
        }
    }

    private void startHelper() {
        Thread helper = new Thread(this::work, "rdbkit-scan-" + (helpers.size() + 1));
        helper.setDaemon(true);
        helpers.add(helper);
        helper.start();
    }

    /** Even after an interrupt, no helper may outlive the scan: it could still be writing. */
    private void joinHelpers() {
        List<Thread> started;
        synchronized (framer) {
            started = List.copyOf(helpers);
        }
        boolean interrupted = false;
        for (Thread helper : started) {
            while (helper.isAlive()) {
                try {
                    helper.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                    turns.fail(new InterruptedIOException("interrupted"));
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
