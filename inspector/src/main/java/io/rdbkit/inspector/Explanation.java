package io.rdbkit.inspector;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.UsageException;
import java.io.Closeable;
import java.io.IOException;

/** An input that {@link Explainer} has opened, whose fields are still to be read. Do not implement this interface. */
public interface Explanation extends Closeable {
    /** What can be explained. */
    enum Format {
        /** A snapshot file or a fragment of one, with whatever follows its checksum. */
        SNAPSHOT,
        /** What the {@code DUMP} command returns: one value, a version and a checksum. */
        DUMP,
        /** A bare ziplist. */
        ZIPLIST,
        /** A bare listpack. */
        LISTPACK,
        /** A bare zipmap. */
        ZIPMAP,
        /** A bare intset. */
        INTSET,
        /** An append-only log with no snapshot before its commands. */
        LOG
    }

    /** The format in which the input is read. */
    Format format();

    /** Whether the input is sound in no format, so that {@link #format()} is only the one that it is most like. */
    boolean isFormatGuessed();

    /**
     * Gives the listener each field, in the input's order. It can be called once.
     *
     * @return false if the key that was asked for is not there
     * @throws RdbException on damage, after the fields before it and one that shows it
     * @throws UsageException if the offset that was asked for is past the end
     */
    boolean forEachField(Listener<ExplainedField> listener) throws IOException;
}
