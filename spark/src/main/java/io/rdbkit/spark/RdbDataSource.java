package io.rdbkit.spark;

import io.rdbkit.spark.table.SnapshotTable;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * The {@code rdb} format, with a row for each key: {@code spark.read().format("rdb").load("/backups/*.rdb")}. Spark
 * finds this class by itself. The columns and options are in {@code docs/reference/spark.md}.
 */
public final class RdbDataSource implements TableProvider, DataSourceRegister {
    /** For Spark's service loader. */
    public RdbDataSource() {}

    @Override
    public String shortName() {
        return "rdb";
    }

    @Override
    public StructType inferSchema(CaseInsensitiveStringMap options) {
        return SnapshotTable.SCHEMA;
    }

    @Override
    public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> properties) {
        return SnapshotTable.list(SparkSession.active(), new CaseInsensitiveStringMap(properties));
    }
}
