package io.rdbkit.replay;

import io.rdbkit.converter.Remark;
import io.rdbkit.reader.Source;
import java.io.Closeable;
import java.util.List;

/** The result of a replay. Closing it deletes its temporary file. Do not implement this interface. */
public interface ReplayedLog extends Closeable {
    /**
     * The data as a snapshot, for anything that reads one. It can be read any number of times until this is closed, and
     * no output may replace the log that it was made from.
     */
    Source snapshot();

    /** How many commands were applied, not counting {@code SELECT}, {@code MULTI} and {@code EXEC}. */
    long commandCount();

    /** What was replayed, and what was skipped, left after the stop, cut short or refused as a server would. */
    List<Remark> remarks();
}
