package io.rdbkit.reader.scan;

import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;

/** The work that a {@link ParallelScan} does on one batch after another. Each worker has its own {@link Batch}. */
public interface BatchWorker {
    /** Reads the batch's records, while other workers read theirs. Records that it leaves unread are skipped. */
    void process(RecordDecoder records) throws IOException;

    /** Publishes what {@link #process} found. Commits happen one at a time, in the file's order. */
    default void commit() throws IOException {}
}
