package io.rdbkit.converter;

import io.rdbkit.reader.Source;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** What a batch does with each file before it converts it, such as replaying a log. Several threads use it at once. */
public interface InputStep {
    /**
     * A snapshot that was made from a file.
     *
     * @param snapshot the data, which must be readable more than once
     * @param remarks what the user should know of how it was made
     * @param storage what holds the data, which the batch closes when it has converted it
     */
    record Result(Source snapshot, List<Remark> remarks, Closeable storage) implements Closeable {
        @Override
        public void close() throws IOException {
            storage.close();
        }
    }

    /** Code cannot be compared, so a rerun skips a file only if this name is as before. */
    String name();

    /** Makes the snapshot to convert in place of this file. */
    Result apply(Source file) throws IOException;
}
