package io.rdbkit.inspector.damage.log;

import io.rdbkit.reader.Bytes;
import java.io.IOException;

/** Hears what a rescue of commands lost, changed or doubts. Offsets are the image's, and reasons are safe to print. */
public interface LogFindings {
    /** For a rehearsal, whose findings are of no interest. */
    LogFindings NONE = new LogFindings() {};

    /** Bytes from which no command was kept. They come in the image's order. */
    default void lost(long start, long end, String reason) throws IOException {}

    /** Commands that were kept with their line ends put back. */
    default void mended(long start, long end, String reason) throws IOException {}

    /** Commands that were kept, though their database or their transaction is in doubt. */
    default void doubtful(long start, long end, String reason) throws IOException {}

    /** A key's first write after a loss whose result depends on what the key held. */
    default void dependent(long start, long end, int database, Bytes key, String reason) throws IOException {}
}
