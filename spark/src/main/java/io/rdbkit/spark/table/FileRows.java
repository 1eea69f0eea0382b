package io.rdbkit.spark.table;

import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import java.io.FileNotFoundException;
import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One file's rows, and what becomes of the task when the file is damaged or missing. Spark closes it. */
final class FileRows implements PartitionReader<InternalRow> {
    private static final Logger LOG = LoggerFactory.getLogger(FileRows.class);

    private final Path path;
    private final SnapshotScan.Query query;
    private final Counts counts = new Counts();
    private @Nullable RdbReader reader;
    private @Nullable KeyWalk keys;
    private boolean hasEnded;

    FileRows(Path path, SnapshotScan.Query query) {
        this.path = path;
        this.query = query;
    }

    @Override
    public boolean next() throws IOException {
        if (hasEnded) {
            return false;
        }
        try {
            if (keys == null) {
                reader = open();
                keys = new KeyWalk(path.toString(), reader, query, counts);
            }
            if (keys.next()) {
                return true;
            }
            counts.add(Count.FILES_READ, 1);
        } catch (RdbException e) {
            if (!query.options().ignoresCorruptFiles()) {
                throw new IOException(
                        e.getMessage() + ". " + e.advice() + " To skip such files, set ignoreCorruptFiles.", e);
            }
            LOG.warn("Skipped the rest of a corrupt file: {}", e.getMessage());
            counts.add(Count.CORRUPT_FILES, 1);
        } catch (FileNotFoundException e) {
            if (!query.options().ignoresMissingFiles()) {
                // A local file that may not be read is reported in the same way, so the cause's words are kept.
                throw new IOException(
                        e.getMessage() + ". If " + path + " has gone since it was listed, load the table again, or set"
                                + " ignoreMissingFiles.",
                        e);
            }
            if (query.storage().find(path).isPresent()) {
                throw e;
            }
            LOG.warn("Skipped a missing file: {}", path);
            counts.add(Count.MISSING_FILES, 1);
        }
        hasEnded = true;
        return false;
    }

    /** The reader closes the stream, also when it fails to open. */
    private RdbReader open() throws IOException {
        Source source = Source.of(query.storage().open(path), path.toString());
        String member = query.options().member();
        return RdbReader.open(member == null ? source : source.withMember(member));
    }

    @Override
    public InternalRow get() {
        return requireNonNull(keys).row();
    }

    @Override
    public CustomTaskMetric[] currentMetricsValues() {
        return counts.readings();
    }

    @Override
    public void close() throws IOException {
        if (reader != null) {
            reader.close();
            reader = null;
        }
    }
}
