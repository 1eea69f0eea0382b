package io.rdbkit.spark.table;

import io.rdbkit.spark.storage.ListedFile;
import io.rdbkit.spark.storage.Storage;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;

/** Takes from Spark's optimiser the columns that a query needs and the filters that a header can answer. */
final class SnapshotScanBuilder implements SupportsPushDownFilters, SupportsPushDownRequiredColumns {
    private final Storage storage;
    private final List<ListedFile> files;
    private final ReadOptions options;
    private List<Column> columns = List.of(Column.values());
    private List<Filter> filters = List.of();

    SnapshotScanBuilder(Storage storage, List<ListedFile> files, ReadOptions options) {
        this.storage = storage;
        this.files = files;
        this.options = options;
    }

    @Override
    public Filter[] pushFilters(Filter[] offered) {
        filters = Stream.of(offered).filter(PushedFilters::canEvaluate).toList();
        return Stream.of(offered).filter(filter -> !filters.contains(filter)).toArray(Filter[]::new);
    }

    @Override
    public Filter[] pushedFilters() {
        return filters.toArray(Filter[]::new);
    }

    /** Spark may ask for a part of a struct. It gets the whole, which the scan's schema tells it. */
    @Override
    public void pruneColumns(StructType required) {
        columns = Stream.of(required.fieldNames())
                .map(name -> Column.named(name).orElseThrow())
                .toList();
    }

    @Override
    public Scan build() {
        Predicate<String> isWanted = PushedFilters.onFiles(filters);
        return new SnapshotScan(
                files.stream()
                        .filter(file -> isWanted.test(file.path().toString()))
                        .toList(),
                new SnapshotScan.Query(storage, options, columns, filters));
    }
}
