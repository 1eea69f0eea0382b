package io.rdbkit.inspector.survey.tally;

import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.scan.BatchWorker;
import java.io.IOException;

/** One worker's share of something that is worked out from keys alone. */
public interface KeyListener {
    /** Takes the current key, whose value is unread. */
    void add(RecordDecoder key) throws IOException;

    /** Called after each batch, one worker at a time, in the file's order. */
    void commit() throws IOException;

    /** A worker that hands this listener the keys that the filter accepts. */
    default BatchWorker asWorker(KeyFilter filter) {
        return new BatchWorker() {
            @Override
            public void process(RecordDecoder records) throws IOException {
                while (records.nextKey()) {
                    if (filter.accepts(records)) {
                        add(records);
                    }
                }
            }

            @Override
            public void commit() throws IOException {
                KeyListener.this.commit();
            }
        };
    }
}
