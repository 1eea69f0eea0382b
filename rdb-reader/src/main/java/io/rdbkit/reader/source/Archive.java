package io.rdbkit.reader.source;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An archive that is walked from front to back. Reading it gives the current member's bytes. */
abstract class Archive extends BulkStream {
    /** Moves to the next file and returns its name, or checks the archive's end and returns null. */
    abstract @Nullable String nextMember() throws IOException;

    /** Whether the current member can be passed over without expanding it. */
    abstract boolean knowsMemberSize();
}
