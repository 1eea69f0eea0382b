package io.rdbkit.inspector;

import io.rdbkit.inspector.survey.info.Survey;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Says what a snapshot is and which servers load it, as {@code rdbkit info} does.
 *
 * <pre>{@code
 * SnapshotInfo info = Describer.describe(Path.of("dump.rdb"), InfoOptions.defaults());
 * System.out.println(info.keyspace().total().keyCount() + " keys, RDB " + info.rdbVersion());
 * }</pre>
 */
public final class Describer {
    private Describer() {}

    /** Describes a file. */
    public static SnapshotInfo describe(Path input, InfoOptions options) throws IOException {
        return describe(Source.of(input), options);
    }

    /**
     * Reads a whole snapshot and verifies its checksum. It looks inside only those values that decide what loads it.
     *
     * @throws RdbException if the input is damaged or unsupported
     */
    public static SnapshotInfo describe(Source input, InfoOptions options) throws IOException {
        try (Survey survey = Survey.open(input, options, true)) {
            return survey.run(null);
        }
    }
}
