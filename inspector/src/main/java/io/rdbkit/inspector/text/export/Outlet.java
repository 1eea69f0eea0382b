package io.rdbkit.inspector.text.export;

import io.rdbkit.reader.buffer.BulkOutputStream;
import io.rdbkit.reader.scan.Batch;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** One worker's way to the output. A write waits until every earlier batch has been written. */
public final class Outlet extends BulkOutputStream {
    private final OutputStream out;
    private final @Nullable Batch batch;

    Outlet(OutputStream out, @Nullable Batch batch) {
        this.out = out;
        this.batch = batch;
    }

    /** Waits likewise. The worker then has to itself whatever the writers share. */
    public void awaitTurn() throws IOException {
        if (batch != null) {
            batch.awaitTurn();
        }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        awaitTurn();
        out.write(bytes, offset, length);
    }
}
