package io.rdbkit.spark.table;

import io.rdbkit.spark.storage.ListedFile;
import io.rdbkit.spark.storage.Storage;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;

/** A task for each file: a snapshot has no marks at which it could be split. */
final class SnapshotScan implements Scan, Batch {
    /** What every task is to read of its file. */
    record Query(Storage storage, ReadOptions options, List<Column> columns, List<Filter> filters)
            implements PartitionReaderFactory {
        @Override
        public PartitionReader<InternalRow> createReader(InputPartition partition) {
            return new FileRows(((WholeFile) partition).path(), this);
        }
    }

    private record WholeFile(Path path) implements InputPartition {}

    private final List<ListedFile> files;
    private final Query query;

    SnapshotScan(List<ListedFile> files, Query query) {
        this.files = files;
        this.query = query;
    }

    @Override
    public StructType readSchema() {
        return Column.schemaOf(query.columns());
    }

    @Override
    public String description() {
        return "RdbScan Files: " + files.size() + ", PushedFilters: " + query.filters();
    }

    @Override
    public CustomMetric[] supportedCustomMetrics() {
        return Stream.of(Count.values()).map(Count::metric).toArray(CustomMetric[]::new);
    }

    @Override
    public Batch toBatch() {
        return this;
    }

    @Override
    public InputPartition[] planInputPartitions() {
        return files.stream().map(file -> new WholeFile(file.path())).toArray(InputPartition[]::new);
    }

    @Override
    public PartitionReaderFactory createReaderFactory() {
        return query;
    }
}
