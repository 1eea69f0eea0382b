package io.rdbkit.converter.rewrite;

import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.Batch;
import io.rdbkit.reader.scan.BatchWorker;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One worker of a conversion: takes records, and buffers what they become for each output. */
final class Rewriter implements BatchWorker, Closeable {
    /** What the buffers of one worker may hold together before they wait for their turn. */
    private static final int BUFFER_BUDGET = 2 << 20;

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
    private final @Nullable PartBuffer[] buffers;
    private final KeyFilter filter;

    /** The database of a batch that goes to the output as it is, or -1. */
    private int verbatimDatabase = -1;

    Rewriter(Conversion conversion, Plan plan, @Nullable Batch batch, @Nullable Router router) {
        this.conversion = conversion;
        this.plan = plan;
        this.batch = batch;
        this.router = router;
        key = new KeyWriter(plan, tally, losses);
        values = new ValueRewriter(key);
        fileRecords = new FileRecordRewriter(plan, tally, losses);
        buffers = new PartBuffer[conversion.parts.size()];
        filter = plan.options.filter();
    }

    @Override
    public void process(RecordDecoder records) throws IOException {
        if (batch != null
                && batch.isPlainStrings()
                && !plan.reshapes
                && records.database() < KeyWriter.DEFAULT_DATABASE_COUNT) {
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
        for (PartBuffer buffer : buffers) {
            if (buffer != null) {
                buffer.seal();
            }
        }
    }

    void rewrite(RecordDecoder in) throws IOException {
        if (in.kind() == RecordKind.KEY) {
            rewriteKey(in);
        } else if (in.kind() != RecordKind.SELECT_DATABASE) {
            rewriteFileRecord(in);
        } else if (!plan.reshapes) {
            buffer(0).select(in.database());
        }
    }

    private void rewriteKey(RecordDecoder in) throws IOException {
        tally.keysRead++;
        if (in.storedType().sinceVersion() > in.version()) {
            tally.note(Note.TYPE_NEWER_THAN_HEADER, 1);
        }
        int database = in.database();
        int part = 0;
        if (plan.reshapes) {
            if (!isKept(in)) {
                return;
            }
            database = plan.databaseFor(database);
            part = router == null ? 0 : router.route(in, database, losses);
        }
        if (part != Router.NO_PART) {
            key.pointAt(in, buffer(part), database);
            values.rewrite(in);
        }
    }

    private boolean isKept(RecordDecoder in) {
        Note reason = !filter.accepts(in)
                ? Note.FILTERED_KEYS
                : plan.expiries.drops(in.expiresAtMillis()) ? Note.EXPIRED_KEYS : null;
        if (reason != null) {
            tally.note(reason, 1);
        }
        return reason == null;
    }

    private void rewriteFileRecord(RecordDecoder in) throws IOException {
        int part = router == null ? 0 : router.route(in, in.database(), losses);
        if (part == Router.EVERY_PART) {
            fileRecords.rewrite(in, key.writerFor(sharedRecord));
            for (int i = 0; i < buffers.length && sharedRecord.length() > 0; i++) {
                sharedRecord.writeTo(buffer(i).out.buffer());
            }
            sharedRecord.close();
        } else if (part != Router.NO_PART) {
            fileRecords.rewrite(in, buffer(part).out);
        }
    }

    private PartBuffer buffer(int part) {
        PartBuffer buffer = buffers[part];
        if (buffer == null) {
            buffer = new PartBuffer(
                    conversion.parts.get(part), batch, Math.max(1024, BUFFER_BUDGET / buffers.length), plan, key.lzf);
            buffers[part] = buffer;
        }
        return buffer;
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
        for (PartBuffer buffer : buffers) {
            if (buffer != null) {
                buffer.commit();
            }
        }
        if (router != null) {
            router.commit();
        }
    }

    @Override
    public void close() throws IOException {
        values.close();
        sharedRecord.close();
    }
}
