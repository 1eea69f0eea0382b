package io.rdbkit.spark.table;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.rdbkit.reader.UsageException;
import io.rdbkit.spark.storage.FileListing;
import io.rdbkit.spark.storage.ListedFile;
import io.rdbkit.spark.storage.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The files that were there when the table was loaded. As with Spark's own formats, later ones are not seen. */
public final class SnapshotTable implements SupportsRead {
    public static final StructType SCHEMA = Column.schemaOf(List.of(Column.values()));

    private final SparkSession spark;
    private final CaseInsensitiveStringMap options;
    private final Storage storage;
    private final List<String> paths;
    private final List<ListedFile> files;

    private SnapshotTable(SparkSession spark, CaseInsensitiveStringMap options) throws IOException {
        this.spark = spark;
        this.options = options;
        storage = new Storage(spark, options.asCaseSensitiveMap());
        paths = paths(options);
        files = new FileListing(storage, options.getOrDefault(ReadOption.PATH_GLOB_FILTER.key, "*")).list(paths);
    }

    public static SnapshotTable list(SparkSession spark, CaseInsensitiveStringMap options) {
        for (String unsupported : List.of("modifiedBefore", "modifiedAfter")) {
            if (options.containsKey(unsupported)) {
                throw new UsageException("rdb has no option " + unsupported + ". Filter on saved_at or file.");
            }
        }
        try {
            return new SnapshotTable(spark, options);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    /** Spark passes one path as {@code path}, and several as a JSON array in {@code paths}. */
    private static List<String> paths(CaseInsensitiveStringMap options) throws IOException {
        List<String> paths = new ArrayList<>(List.of(
                new ObjectMapper().readValue(options.getOrDefault(ReadOption.PATHS.key, "[]"), String[].class)));
        if (options.containsKey(ReadOption.PATH.key)) {
            paths.add(options.get(ReadOption.PATH.key));
        }
        if (paths.isEmpty()) {
            throw new UsageException("rdb needs a file, a folder or a glob, as in load(\"/backups/*.rdb\").");
        }
        return paths;
    }

    @Override
    public String name() {
        return "rdb " + paths.get(0) + (paths.size() > 1 ? " and " + (paths.size() - 1) + " more" : "");
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 4.0 deprecates it, yet leaves it abstract.
    public StructType schema() {
        return SCHEMA;
    }

    @Override
    public Set<TableCapability> capabilities() {
        return Set.of(TableCapability.BATCH_READ);
    }

    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap queryOptions) {
        Map<String, String> merged = new HashMap<>(options);
        merged.putAll(queryOptions);
        return new SnapshotScanBuilder(storage, files, ReadOptions.of(spark, new CaseInsensitiveStringMap(merged)));
    }
}
