package io.rdbkit.spark.table;

import io.rdbkit.fixtures.ApiListing;
import io.rdbkit.spark.RdbDataSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.types.StructField;
import org.junit.jupiter.api.Test;

class TableSurfaceTest {
    @Test
    void theTableIsAsListed() throws IOException {
        List<String> lines = new ArrayList<>();
        lines.add("format " + new RdbDataSource().shortName() + " " + RdbDataSource.class.getName());
        StructField[] columns = SnapshotTable.SCHEMA.fields();
        for (int i = 0; i < columns.length; i++) {
            lines.add("column " + i + " " + columns[i].toDDL());
        }
        for (ReadOption option : ReadOption.values()) {
            lines.add("option " + option.key);
        }
        for (Count count : Count.values()) {
            lines.add("metric " + count.metric().name());
        }
        new ApiListing("spark-table.txt").assertLists(lines);
    }
}
