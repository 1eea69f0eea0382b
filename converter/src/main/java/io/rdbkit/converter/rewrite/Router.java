package io.rdbkit.converter.rewrite;

import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;

/** Decides which output a record goes to. Each worker has its own, so it may keep state without locks. */
public interface Router {
    int NO_PART = -1;

    /** For records that are not keys. */
    int EVERY_PART = -2;

    /**
     * The index of the output for the current record, whose value must stay unread. A key has passed the filter and
     * the expiry policy, and {@code database} is where it is moving to.
     */
    int route(RecordDecoder record, int database, Losses losses) throws IOException;

    /** Called after each batch, one at a time and in the file's order. */
    default void commit() throws IOException {}
}
