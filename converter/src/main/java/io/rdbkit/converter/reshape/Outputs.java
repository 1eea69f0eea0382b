package io.rdbkit.converter.reshape;

import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.rewrite.PartOpener;
import java.io.IOException;
import java.io.OutputStream;

/** Where a reshaping writes. */
public interface Outputs extends PartOpener {
    /** For a dry run. As a constant, this would keep the interface's lambdas out of the start-up cache. */
    static Outputs none() {
        return part -> OutputStream.nullOutputStream();
    }

    /** Whether what is written can be taken back. It cannot from a stream, a pipe or a device. */
    default boolean canRestart() throws IOException {
        return true;
    }

    /** Discards what was written, so that the parts can be opened again. */
    default void restart() throws IOException {}

    /** Notes what a user should know of the place, once every part has been opened. */
    default void remark(Tally tally) throws IOException {}
}
