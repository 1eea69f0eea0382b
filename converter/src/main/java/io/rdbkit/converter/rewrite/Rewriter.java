package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.edit.Editor;
import io.rdbkit.converter.report.Losses;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.scan.Batch;
import io.rdbkit.reader.scan.BatchWorker;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One worker of a conversion: takes records, and buffers what they become for each output. */
final class Rewriter implements BatchWorker, Closeable {
    final Tally tally = new Tally();
    private final Conversion conversion;
    private final Plan plan;
    private final @Nullable Batch batch;
    private final @Nullable Router router;
    private final Losses losses = new Losses();
    private final KeyWriter key;
    private final ValueRewriter values;
    private final FileRecordRewriter fileRecords;
    private final Spool sharedRecord = new Spool();
    private final PartBuffers buffers;

    /** Null where the options leave the data as it is. */
    private final @Nullable Editor editor;

    /** The database of a batch that goes to the output as it is, or -1. */
    private int verbatimDatabase = -1;

    Rewriter(Conversion conversion, Plan plan, int input, @Nullable Batch batch, @Nullable Router router) {
        this.conversion = conversion;
        this.plan = plan;
        this.batch = batch;
        this.router = router;
        key = new KeyWriter(plan, tally, losses);
        values = new ValueRewriter(key);
        fileRecords = new FileRecordRewriter(plan, tally, losses);
        buffers = new PartBuffers(conversion.parts, batch, plan, key.lzf);
        editor = plan.mayChangeData
                ? new Editor(conversion.edits, input, plan.header, Editor.Depth.VALUES, tally, losses)
                : null;
    }

    @Override
    public void process(RecordDecoder records) throws IOException {
        if (batch != null
                && batch.isPlainStrings()
                && !plan.reshapes
                && router == null
                && records.database() < Limits.DEFAULT_DATABASE_COUNT) {
            // Nothing in it can change, so it is neither read again nor summed again.
            verbatimDatabase = records.database();
            tally.keysRead += batch.keyCount();
            tally.keysWritten += batch.keyCount();
            tally.expiredKeysWritten += batch.expiredKeyCount();
            return;
        }
        while (records.next()) {
            rewrite(records);
        }
        buffers.seal();
    }

    /** Says whether the record is a key, and was written. */
    boolean rewrite(RecordDecoder in) throws IOException {
        if (in.kind() == RecordKind.KEY) {
            return rewriteKey(in);
        }
        if (in.kind() == RecordKind.SELECT_DATABASE) {
            if (!plan.reshapes) {
                buffers.get(0).select(in.database());
            }
        } else if (editor == null || editor.keeps(in)) {
            rewriteFileRecord(in);
        }
        return false;
    }

    private boolean rewriteKey(RecordDecoder in) throws IOException {
        tally.keysRead++;
        if (in.storedType().sinceVersion() > in.rdbVersion()) {
            tally.note(Note.TYPE_NEWER_THAN_HEADER, 1);
        }
        if (router != null) {
            router.meet(in);
        }
        StoredType stored = in.storedType();
        if (editor != null && !editor.keeps(in)) {
            return false;
        }
        int part = router == null ? 0 : router.route(in, losses);
        if (part == Router.NO_PART) {
            return false;
        }
        PartBuffer buffer = buffers.get(part);
        long keysBefore = tally.keysWritten;
        key.pointAt(in, stored, buffer);
        try {
            values.rewrite(in);
        } catch (RdbException e) {
            // An edited value is read from a copy, in which an offset means nothing to the user.
            throw editor == null || e.source().equals(Optional.of(in.sourceName()))
                    ? e
                    : in.input().error(e.kind(), in.offset(), e.expected(), e.found());
        }
        boolean isWritten = tally.keysWritten > keysBefore;
        if (isWritten && router != null) {
            buffer.keyCount++;
            router.wrote(in);
        }
        return isWritten;
    }

    private void rewriteFileRecord(RecordDecoder in) throws IOException {
        if (router == null || batch == null) {
            fileRecords.rewrite(in, buffers.get(0).out);
            return;
        }
        try (sharedRecord) {
            fileRecords.rewrite(in, key.writerFor(sharedRecord));
            // Hints are frequent, and are gone by now. What is left is rare enough to wait for its turn.
            if (sharedRecord.length() > 0) {
                batch.awaitTurn();
                buffers.commit();
                switch (router.place(in, sharedRecord, losses)) {
                    case HERE -> conversion.parts.writeToAll(sharedRecord);
                    case AT_END -> conversion.parts.writeAtEnds(sharedRecord);
                    case NOWHERE -> {}
                }
            }
        }
    }

    @Override
    public void commit() throws IOException {
        conversion.addLosses(losses);
        if (verbatimDatabase >= 0 && batch != null) {
            Part part = conversion.parts.get(0);
            part.select(verbatimDatabase);
            part.write(batch.array(), batch.length(), batch.checksum());
            verbatimDatabase = -1;
        }
        buffers.commit();
        if (router != null) {
            router.commit();
        }
    }

    @Override
    public void close() throws IOException {
        try (editor;
                sharedRecord) {
            values.close();
        }
    }
}
