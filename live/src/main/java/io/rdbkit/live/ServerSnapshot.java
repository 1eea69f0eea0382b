package io.rdbkit.live;

import io.rdbkit.converter.Remark;
import io.rdbkit.live.read.Capture;
import io.rdbkit.reader.Source;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.List;

/** What a server or cluster held when it was {@linkplain Server#read() read}, in a private temporary file. */
public final class ServerSnapshot implements Closeable {
    private final Capture capture;
    private final Source source;

    ServerSnapshot(Capture capture, Source source) {
        this.capture = capture;
        this.source = source;
    }

    /** The data as a snapshot, which can be read any number of times until this is closed. */
    public Source source() {
        return source;
    }

    /** When the reading ended, by the server's clock. What had expired by then may be absent. */
    public Instant time() {
        return Instant.ofEpochMilli(capture.endMillis());
    }

    /** Warnings of anything that could not be read, then notes on how the server was read. */
    public List<Remark> remarks() {
        return capture.remarks();
    }

    /** Deletes the temporary file. */
    @Override
    public void close() throws IOException {
        capture.close();
    }
}
