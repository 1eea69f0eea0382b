package io.rdbkit.converter.rewrite;

import io.rdbkit.converter.report.Losses;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.buffer.Spool;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;

/** Decides which output a record goes to. Each worker has its own, so it may keep state without locks. */
public interface Router {
    int NO_PART = -1;

    /** Where, in every output, a record goes that is not a key. */
    enum Placement {
        HERE,
        AT_END,
        NOWHERE
    }

    /** Hears of a key as it is in the input, before any filter. */
    void meet(KeyHeader key);

    /** The number of the output for the current key, which has been edited. Its value must stay unread. */
    int route(RecordDecoder key, Losses losses) throws IOException;

    /** Hears that the key was written. One that was routed may still be left out, for its value. */
    void wrote(RecordDecoder key) throws IOException;

    /** Places a record that is not a key, given its bytes for the target. Called one at a time, in the file's order. */
    Placement place(RecordDecoder record, Spool rewritten, Losses losses) throws IOException;

    /** Called after each batch, one at a time and in the file's order. */
    void commit() throws IOException;
}
