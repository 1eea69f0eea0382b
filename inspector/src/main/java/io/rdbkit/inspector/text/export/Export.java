package io.rdbkit.inspector.text.export;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.edit.EditedInput;
import io.rdbkit.converter.edit.Editor;
import io.rdbkit.converter.edit.Edits;
import io.rdbkit.converter.edit.Setting;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.rewrite.Conversion;
import io.rdbkit.converter.rewrite.KeptCommands;
import io.rdbkit.converter.target.Expiries;
import io.rdbkit.inspector.ExportOptions;
import io.rdbkit.inspector.ExportReport;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.Batch;
import io.rdbkit.reader.scan.BatchWorker;
import io.rdbkit.reader.scan.ParallelScan;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs a format's writers over a snapshot. After the batch with a loss that is not allowed, losses are still counted
 * but nothing more is written.
 */
public final class Export {
    private record Report(long keysRead, long keysWritten, long bytesWritten, List<Loss> losses, List<Remark> remarks)
            implements ExportReport {}

    private final @Nullable EditedInput input;
    private final RecordDecoder file;
    private final ExportOptions options;
    private final Set<LossKind> allowedLosses;
    private final RecordWriter.Factory writers;
    private final Gate gate;
    private final Findings total = new Findings(new Losses(), new Tally());
    private final List<Worker> workers = new ArrayList<>();

    private Export(
            @Nullable EditedInput input,
            RecordDecoder file,
            OutputStream out,
            ExportOptions options,
            RecordWriter.Factory writers) {
        this.input = input;
        this.file = file;
        this.options = options;
        this.writers = writers;
        allowedLosses = Edits.allowedLosses(options.conversion());
        gate = new Gate(out);
    }

    /** Exports a file that was just opened, with the options' filter and none of their edits. */
    public static ExportReport run(
            RecordDecoder file, OutputStream out, ExportOptions options, RecordWriter.Factory writers)
            throws IOException {
        return new Export(null, file, out, options, writers).run();
    }

    /** Exports a file that the input has just opened. The stream is neither flushed nor closed. */
    public static ExportReport run(
            EditedInput input,
            RecordDecoder file,
            OutputStream out,
            ExportOptions options,
            RecordWriter.Factory writers)
            throws IOException {
        return new Export(hasEdits(options) ? input : null, file, out, options, writers).run();
    }

    /** Whether the options do more to the data than filter it. */
    public static boolean hasEdits(ExportOptions options) {
        ConvertOptions rest = options.conversion().withFilter(KeyFilter.all()).withAllowedLosses(List.of());
        return Setting.anyHas(Setting.Effect.LOSS, rest) || Edits.looksForRepeats(rest);
    }

    private ExportReport run() throws IOException {
        try (RecordWriter first = writers.create(new Outlet(gate, null), total);
                KeptCommands commands = options.conversion().keepsCommands()
                        ? KeptCommands.asRequests(
                                Conversion.targetFor(options.conversion(), file.header()), options.conversion())
                        : null) {
            try {
                first.writeStart(editedHeader());
                first.flush();
                scan();
                return finish(commands);
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                markFailure(first, e);
                throw e;
            }
        } finally {
            for (Worker worker : workers) {
                worker.close();
            }
        }
    }

    /** Shifted expiries go with a new time of writing, so that shifting them again adds only the new age. */
    private FileHeader editedHeader() {
        FileHeader header = file.header();
        Map<String, String> aux = new LinkedHashMap<>(header.aux());
        new Expiries(options.conversion().expiryPolicy(), header)
                .newCreationSeconds()
                .ifPresent(seconds -> aux.put("ctime", Long.toString(seconds)));
        return new FileHeader(header.version(), header.dialect(), aux);
    }

    private void markFailure(RecordWriter writer, Throwable failure) {
        try {
            gate.isShut = false;
            writer.writeFailure(gate.isInLine);
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
    }

    private void scan() throws IOException {
        ParallelScan.run(file, options.threads(), batch -> {
            Worker worker = new Worker(batch);
            workers.add(worker);
            return worker;
        });
    }

    private ExportReport finish(@Nullable KeptCommands commands) throws IOException {
        if (commands == null) {
            total.losses().addTrailer(file.readTrailer(OutputStream.nullOutputStream()));
        } else {
            commands.read(file, total.tally(), total.losses());
        }
        List<Loss> losses = total.losses().toList(allowedLosses);
        if (!total.losses().areWithin(allowedLosses)) {
            throw new DataLossException("an export as " + options.format().label(), losses);
        }
        if (commands != null) {
            commands.writeTo(gate);
        }
        total.tally().noteEnding(file);
        long keysRead = 0;
        long keysWritten = 0;
        for (Worker worker : workers) {
            total.tally().add(worker.findings.tally());
            keysRead += worker.keysRead;
            keysWritten += worker.keysWritten;
        }
        if (input != null) {
            input.finish(total.tally());
        }
        return new Report(
                keysRead, keysWritten, gate.byteCount, losses, total.tally().remarks());
    }

    private final class Worker implements BatchWorker {
        final Findings findings = new Findings(new Losses(), new Tally());
        final RecordWriter writer;
        final @Nullable Editor editor;
        long keysRead;
        long keysWritten;

        Worker(Batch batch) {
            writer = writers.create(new Outlet(gate, batch), findings);
            editor = input == null ? null : input.newEditor(file.header(), findings.tally(), findings.losses());
        }

        @Override
        public void process(RecordDecoder records) throws IOException {
            while (records.next()) {
                if (records.kind() == RecordKind.KEY) {
                    keysRead++;
                    keysWritten += keeps(records) && writer.writeKey(records) ? 1 : 0;
                } else if (keeps(records)) {
                    writer.writeOther(records);
                }
            }
        }

        /** An editor filters too. Without one, what is left out is not remarked on, so that a pipe stays quiet. */
        private boolean keeps(RecordDecoder record) throws IOException {
            if (editor != null) {
                return editor.keeps(record);
            }
            return record.kind() == RecordKind.KEY
                    ? options.filter().accepts(record)
                    : record.kind() != RecordKind.FUNCTION || options.filter().acceptsFunctions();
        }

        void close() throws IOException {
            try (editor) {
                writer.close();
            }
        }

        @Override
        public void commit() throws IOException {
            writer.flush();
            findings.losses().moveTo(total.losses());
            gate.isShut = !total.losses().areWithin(allowedLosses);
        }
    }

    private static final class Gate extends BulkOutputStream {
        private final OutputStream out;
        long byteCount;
        boolean isShut;
        boolean isInLine;

        Gate(OutputStream out) {
            this.out = out;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            if (!isShut) {
                out.write(bytes, offset, length);
                byteCount += length;
                isInLine = length == 0 ? isInLine : bytes[offset + length - 1] != '\n';
            }
        }
    }
}
