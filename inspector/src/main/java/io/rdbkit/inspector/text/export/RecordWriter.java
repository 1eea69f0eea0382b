package io.rdbkit.inspector.text.export;

import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.Closeable;
import java.io.IOException;

/** One format's output for one worker of an export. */
public interface RecordWriter extends Closeable {
    /** What a writer's buffer should hold before it waits for its turn: more than nearly any batch becomes. */
    int BUFFER_LIMIT = 2 << 20;

    /** Makes a writer for each worker. */
    @FunctionalInterface
    interface Factory {
        RecordWriter create(Outlet out, Findings findings);
    }

    /** Writes what comes before the first record. Only one writer is asked to. */
    default void writeStart(FileHeader header) throws IOException {}

    /** Writes the current key, whose value is unread, and says whether the output has it. */
    boolean writeKey(RecordDecoder in) throws IOException;

    /** Takes a record that is not a key. */
    default void writeOther(RecordDecoder in) throws IOException {}

    /** Ends an output that is incomplete, if the format can say so. The output may have stopped within a line. */
    default void writeFailure(boolean isInLine) throws IOException {}

    /** Ends a batch, in its turn: whatever is buffered must go to the outlet. */
    void flush() throws IOException;

    @Override
    default void close() throws IOException {}
}
