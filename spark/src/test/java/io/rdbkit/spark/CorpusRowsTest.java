package io.rdbkit.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.reader.Bytes;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class CorpusRowsTest {
    @Test
    void rowsAreWhatRealServersSawInEveryDump() {
        List<Dump> dumps = Dumps.sound();
        Map<String, List<Row>> rowsOfFile = LocalSpark.rdb()
                .option("allowLoss", "later-commands")
                .load(dumps.stream().map(dump -> dump.path().toString()).toArray(String[]::new))
                .collectAsList()
                .stream()
                .collect(Collectors.groupingBy(row -> row.<String>getAs("file")));
        long now = System.currentTimeMillis();
        int compared = 0;
        for (Dump dump : dumps) {
            List<Row> rows = rowsOfFile.getOrDefault("file:" + dump.path(), List.of());
            rows.forEach(CorpusRowsTest::assertDerivedColumns);
            Contents expected = dump.expected().orElse(null);
            if (expected != null) {
                Contents read = RowContents.of(rows)
                        .filter(key -> !(dump.isPublic() && key.get("expires_at") instanceof Long at && at < now));
                Contents keys = expected.filter(record -> record.containsKey("key"))
                        .edit(record -> record.remove("stream_counters"));
                assertThat(read.differencesFrom(keys, dump.leniencies()))
                        .as(dump.name())
                        .isEmpty();
                compared++;
            }
        }
        assertThat(compared)
                .as("the dumps in fixtures, and any corpus beside them")
                .isGreaterThanOrEqualTo(100);
    }

    private static void assertDerivedColumns(Row row) {
        String type = row.getAs("type");
        Integer count = switch (type) {
            case "string", "json", "module", "cron" -> null;
            case "stream" -> row.<Row>getAs("stream_value").getList(0).size();
            default -> row.getList(row.fieldIndex(type + "_value")).size();
        };
        assertThat(row.<Long>getAs("element_count")).isEqualTo(count == null ? null : Long.valueOf(count));
        assertThat(row.<String>getAs("key"))
                .isEqualTo(Bytes.of(row.<byte[]>getAs("key_bytes")).toString());
    }
}
