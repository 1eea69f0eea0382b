package io.rdbkit.inspector.check.diff;

import static java.util.Objects.requireNonNull;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.inspector.VerifyReport;
import io.rdbkit.inspector.check.verify.Onlooker;
import io.rdbkit.inspector.check.verify.Verification;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.IOUtils;

/**
 * The quick proof of a conversion that changes no value: one sum of the hashes of all records in their {@link
 * StoredOrder}, added for the inputs and taken away for the outputs. If that leaves nothing, and no output repeats a
 * name, the data is the same. Otherwise only a {@link Comparison} can tell.
 */
public final class StoredSum {
    private static final int SMALL_REST = 32 * 1024;

    private final KeyedHash key = KeyedHash.withRandomKey();
    private final int threads;
    private long high;
    private long low;
    private final Set<Object> joinable = new HashSet<>();
    private boolean isUndecided;

    public StoredSum(int threads) {
        this.threads = threads;
    }

    public boolean isBalanced() {
        return high == 0 && low == 0 && !isUndecided;
    }

    public void addInput(Side input) throws IOException {
        add(input, 1);
    }

    /** For an output that has been verified. */
    public void addOutput(Side output) throws IOException {
        add(output, -1);
    }

    /** Verifies an output, and where it can adds it in the same pass. */
    public void verifyAndAddOutput(Side output) throws IOException {
        List<Worker> workers = new ArrayList<>();
        try {
            VerifyReport report = Verification.run(output.source(), threads, () -> newWorker(output, workers));
            if (workers.stream().anyMatch(worker -> worker.hasMissedRecord)) {
                addOutput(output);
            } else {
                add(workers, -1, output, report.ending().orElseThrow());
            }
        } finally {
            IOUtils.close(workers.toArray(Worker[]::new));
        }
    }

    private void add(Side side, int sign) throws IOException {
        List<Worker> workers = new ArrayList<>();
        try (RecordDecoder file = RecordDecoder.open(side.source())) {
            ParallelScan.run(file, threads, batch -> newWorker(side, workers));
            add(workers, sign, side, file.readTrailer(OutputStream.nullOutputStream()));
        } catch (RdbException e) {
            throw e.inSource(side.source().name());
        } finally {
            IOUtils.close(workers.toArray(Worker[]::new));
        }
    }

    private void add(List<Worker> workers, int sign, Side side, Ending ending) {
        isUndecided |= ending.commandCount() > 0 && side.view().includes(LossKind.LATER_COMMANDS);
        for (Worker worker : workers) {
            high += sign * worker.high;
            low += sign * worker.low;
            for (Object name : worker.joinable) {
                isUndecided |= !joinable.add(name);
            }
        }
    }

    private Worker newWorker(Side side, List<Worker> workers) {
        workers.add(new Worker(side.view(), key.fork()));
        return workers.get(workers.size() - 1);
    }

    private static final class Worker extends Summariser implements Onlooker {
        long high;
        long low;
        final List<Object> joinable = new ArrayList<>();

        /** Whether it has met, as an onlooker, a value that it could not read a second time. */
        boolean hasMissedRecord;

        private boolean isHeld;

        Worker(View view, KeyedHash hash) {
            super(view, hash, true);
        }

        @Override
        void add(byte[] name, int from, int length, long scope, long namespace, int generations, int flags) {
            // A merge makes one record of those that share a name. Only in keys does verifying show that it has not.
            if (namespace < 0 && (flags & ~Join.REPEATABLE) != 0) {
                joinable.add(List.of(namespace, scope, Bytes.of(name, from, length)));
            }
            hash.begin().add((namespace << 8) | generations).add(scope).add(numbers[RecordSummary.EXPIRY]);
            for (int generation = 1; generation <= generations; generation++) {
                hash.add(digest.high(generation)).add(digest.low(generation));
            }
            hash.add(name, from, length).end();
            high += hash.high();
            low += hash.low();
        }

        @Override
        public void before(RecordDecoder record) throws IOException {
            isHeld = false;
            hasMissedRecord |= record.hasOpaqueValue();
            if (hasMissedRecord
                    || record.kind() != RecordKind.KEY
                    || requireNonNull(storedOrder).follow(record)) {
                return;
            }
            // A huge value would have to be held in a temporary file. The last record is never in a batch either.
            isHeld =
                    record.input().isStable() || record.input().peek(SMALL_REST).length() < SMALL_REST;
            if (isHeld) {
                record.value().hold();
            } else {
                hasMissedRecord = true;
            }
        }

        @Override
        public void after(RecordDecoder record) throws IOException {
            if (isHeld) {
                record.value().rewind();
            }
            if (!hasMissedRecord) {
                summarise(record);
            }
        }
    }
}
