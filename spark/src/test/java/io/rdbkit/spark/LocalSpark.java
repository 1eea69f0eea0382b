package io.rdbkit.spark;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The one session that all tests share: on loopback, with no UI, the choosier serializer, and two tries for each task. */
public final class LocalSpark {
    public static final SparkSession SESSION = SparkSession.builder()
            .master("local[2,2]")
            .config("spark.ui.enabled", false)
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.sql.session.timeZone", "UTC")
            .config(
                    "spark.sql.warehouse.dir",
                    Path.of("target/warehouse").toUri().toString())
            .config("spark.hadoop.fs.strict.impl", StrictFileSystem.class.getName())
            .config("spark.hadoop.fs.unshipped.impl", "org.example.UnshippedFileSystem")
            .getOrCreate();

    private LocalSpark() {}

    static DataFrameReader rdb() {
        return SESSION.read().format("rdb");
    }

    static Dataset<Row> load(String dump) {
        return rdb().load(Dumps.named(dump).path().toString());
    }

    /** Writes a file, with any folders that it needs, and returns its path. */
    public static String write(Path file, byte[] bytes) throws IOException {
        Files.createDirectories(file.getParent());
        return Files.write(file, bytes).toString();
    }

    /** A snapshot in which each key is a string, with the value {@code v}. */
    public static byte[] strings(String... keys) {
        RdbBuilder file = RdbBuilder.redis(9).selectDb(0);
        Stream.of(keys).forEach(key -> file.key(0, key).str("v"));
        return file.end();
    }

    /** Runs a query, and gives each row with commas between its cells. */
    static List<String> lines(Dataset<Row> query) {
        return query.collectAsList().stream().map(row -> row.mkString(",")).toList();
    }

    /** A metric of the scan under a query that has run. */
    static long metric(Dataset<Row> query, String name) {
        return query.queryExecution()
                .executedPlan()
                .collectLeaves()
                .head()
                .longMetric(name)
                .value();
    }
}
