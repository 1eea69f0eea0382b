package io.rdbkit.reader.scan;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.RdbInput;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.util.Arrays;

/** Cuts a file into batches of whole records. It is the one step that cannot be done in parallel. */
final class Framer {
    /** Small enough that a batch and its result stay in a core's cache. */
    static final int BATCH_SIZE = 256 * 1024;

    private final RecordDecoder file;
    private final RecordDecoder probe;
    private final int maxRecordSize;
    private final long nowMillis = System.currentTimeMillis();

    Framer(RecordDecoder file, int maxRecordSize) {
        this.file = file;
        this.probe = file.fork();
        this.maxRecordSize = maxRecordSize;
        // What is small only while it is compressed would be expanded by every thread at once, so it is streamed too.
        probe.input().limitExpandedLength(maxRecordSize);
        // Each batch ends with the probe running out of bytes, which must be cheap.
        probe.input().useForTrials();
    }

    /** Fills the batch with the next records, or marks it as streamed if the next one cannot be framed. */
    void fill(Batch batch) throws IOException {
        RdbInput in = file.input();
        int firstDatabase = file.database();
        batch.fileOffset = in.offset();
        int filled = 0;
        for (int size = BATCH_SIZE; ; size = (int) Math.min(maxRecordSize, 4L * size)) {
            if (batch.array.length < size) {
                batch.array = Arrays.copyOf(batch.array, size);
            }
            filled = in.take(batch.array, filled, size);
            boolean wantsMore = frame(batch, filled, firstDatabase);
            if (batch.length > 0 || !wantsMore || filled < size || size >= maxRecordSize) {
                break;
            }
        }
        in.giveBack(batch.array, batch.length, filled);
        // The state at the end serves the whole batch: that way KeyDB is known before its first member expiry.
        file.adoptState(probe);
        batch.streamed = batch.length == 0;
        if (batch.streamed) {
            batch.plainStrings = false;
            return;
        }
        batch.decoder.adoptState(probe);
        batch.decoder.input().pointAt(batch.array, 0, batch.length, batch.fileOffset);
        batch.decoder.resume(firstDatabase, batch.fileOffset + batch.length);
    }

    /**
     * Ends the batch before the last record whose header it can read, and returns whether that is for want of bytes.
     * Damage is left for the streamed read of the record to report.
     */
    private boolean frame(Batch batch, int filled, int database) throws IOException {
        probe.adoptState(file);
        probe.input().pointAt(batch.array, 0, filled, batch.fileOffset);
        probe.resume(database, RecordDecoder.FRAMING);
        KeyPrefix prefix = probe.prefix();
        long cut = batch.fileOffset;
        boolean plain = true;
        boolean mayCut = true;
        int keys = 0;
        int expired = 0;
        boolean lastExpired = false;
        boolean wantsMore = false;
        long wideLengthsBefore = probe.input().wideLengthCount();
        try {
            while (probe.frameNext()) {
                RecordKind kind = probe.kind();
                // A prefix stays with its key, and a member's expiry with the key before it.
                if (mayCut && kind != RecordKind.MEMBER_EXPIRY) {
                    cut = probe.offset();
                }
                boolean isKey = kind == RecordKind.KEY;
                mayCut = isKey || prefix.isEmpty();
                plain &= isKey && probe.storedType() == StoredType.STRING && prefix.isPlain();
                keys++;
                lastExpired = prefix.expiresAtMillis() != RdbReader.NO_EXPIRY && prefix.expiresAtMillis() < nowMillis;
                expired += lastExpired ? 1 : 0;
            }
        } catch (RdbException e) {
            wantsMore = e.kind() == RdbException.Kind.TRUNCATED;
        }
        batch.length = (int) (cut - batch.fileOffset);
        batch.plainStrings = plain && probe.input().wideLengthCount() == wideLengthsBefore;
        batch.keyCount = keys - 1;
        batch.expiredKeyCount = expired - (lastExpired ? 1 : 0);
        return wantsMore;
    }
}
