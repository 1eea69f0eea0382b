package io.rdbkit.inspector.text.export;

import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.inspector.ExportOptions;
import io.rdbkit.inspector.ExportReport;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.Batch;
import io.rdbkit.reader.scan.BatchWorker;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a format's writers over a snapshot. After the batch with a loss that is not allowed, losses are still counted
 * but nothing more is written.
 */
public final class Export {
    private record Report(long keysRead, long keysWritten, long bytesWritten, List<Loss> losses, List<Remark> remarks)
            implements ExportReport {}

    private final ExportOptions options;
    private final RecordWriter.Factory writers;
    private final Gate gate;
    private final Findings total = new Findings(new Losses(), new Tally());
    private final List<Worker> workers = new ArrayList<>();

    private Export(OutputStream out, ExportOptions options, RecordWriter.Factory writers) {
        this.options = options;
        this.writers = writers;
        gate = new Gate(out);
    }

    /** Exports a file that was just opened. The stream is neither flushed nor closed. */
    public static ExportReport run(
            RecordDecoder file, OutputStream out, ExportOptions options, RecordWriter.Factory writers)
            throws IOException {
        Export export = new Export(out, options, writers);
        try {
            export.scan(file);
            return export.finish(file);
        } finally {
            for (Worker worker : export.workers) {
                worker.writer.close();
            }
        }
    }

    private void scan(RecordDecoder file) throws IOException {
        try (RecordWriter first = writers.create(new Outlet(gate, null), total)) {
            first.writeStart(file.header());
            first.flush();
        }
        ParallelScan.run(file, options.threads(), batch -> {
            Worker worker = new Worker(batch);
            workers.add(worker);
            return worker;
        });
    }

    private ExportReport finish(RecordDecoder file) throws IOException {
        Ending ending = file.readTrailer(OutputStream.nullOutputStream());
        total.losses().addTrailer(ending);
        List<Loss> losses = total.losses().toList(options.allowedLosses());
        if (!total.losses().areWithin(options.allowedLosses())) {
            throw new DataLossException("an export as " + options.format().label(), losses);
        }
        total.tally().noteEnding(file);
        long keysRead = 0;
        long keysWritten = 0;
        for (Worker worker : workers) {
            total.tally().add(worker.findings.tally());
            keysRead += worker.keysRead;
            keysWritten += worker.keysWritten;
        }
        return new Report(
                keysRead, keysWritten, gate.byteCount, losses, total.tally().remarks());
    }

    private final class Worker implements BatchWorker {
        final Findings findings = new Findings(new Losses(), new Tally());
        final RecordWriter writer;
        long keysRead;
        long keysWritten;

        Worker(Batch batch) {
            writer = writers.create(new Outlet(gate, batch), findings);
        }

        @Override
        public void process(RecordDecoder records) throws IOException {
            KeyFilter filter = options.filter();
            while (records.next()) {
                if (records.kind() != RecordKind.KEY) {
                    writer.writeOther(records);
                    continue;
                }
                keysRead++;
                if (filter.accepts(records) && writer.writeKey(records)) {
                    keysWritten++;
                }
            }
        }

        @Override
        public void commit() throws IOException {
            writer.flush();
            findings.losses().moveTo(total.losses());
            gate.isShut = !total.losses().areWithin(options.allowedLosses());
        }
    }

    private static final class Gate extends BulkOutputStream {
        private final OutputStream out;
        long byteCount;
        boolean isShut;

        Gate(OutputStream out) {
            this.out = out;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            if (!isShut) {
                out.write(bytes, offset, length);
                byteCount += length;
            }
        }
    }
}
