package io.rdbkit.spark;

import static io.rdbkit.spark.LocalSpark.lines;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the SQL of {@code docs/reference/spark.md}, in its order. */
class DocumentedQueriesTest {
    @TempDir
    Path folder;

    private static String page() throws IOException {
        return Files.readString(Dumps.projectRoot().resolve("docs/reference/spark.md"));
    }

    @Test
    void theColumnsAreThoseOfTheDocs() throws IOException {
        String section = page().split("### Columns", -1)[1].split("\n##", -1)[0];
        String documented = Pattern.compile("(?m)^\\| `(\\w+)` \\| `([^`]+)`")
                .matcher(section)
                .results()
                .map(row -> row.group(1) + " " + row.group(2))
                .collect(Collectors.joining(", "));
        assertThat(LocalSpark.load("redis-6.2/empty").schema()).isEqualTo(StructType.fromDDL(documented));
    }

    @Test
    void theQueriesGiveTheRightAnswers() throws IOException {
        LocalSpark.write(folder.resolve("2026-12-20/1.rdb"), LocalSpark.strings("user:1", "old:1"));
        LocalSpark.write(folder.resolve("2026-12-21/1.rdb"), LocalSpark.strings("user:1", "cart:1"));
        LocalSpark.write(
                folder.resolve("2026-12-21/2.rdb"),
                RdbBuilder.redis(9)
                        .key(4, "user:2")
                        .len(2)
                        .str("email", "a@b", "n", "1")
                        .end());
        List<List<String>> answers = Pattern.compile("(?s)```sql\n(.*?)```")
                .matcher(page())
                .results()
                .flatMap(block -> Stream.of(block.group(1).split(";\\s*")))
                .map(sql -> lines(LocalSpark.SESSION.sql(
                        sql.replace("hdfs://", "file://" + folder).replace("/backups", ""))))
                .filter(answer -> !answer.isEmpty())
                .toList();
        assertThat(answers)
                .containsExactly(
                        List.of("user,2,33,2", "cart,1,10,1"),
                        List.of("user,1,23", "cart,1,10", "old,-1,-9"),
                        List.of("user:2,a@b"));
        Dataset<Row> today = LocalSpark.SESSION.table("today");
        assertThat(lines(LocalSpark.SESSION
                        .read()
                        .parquet(folder + "/warehouse/keys")
                        .selectExpr("to_json(struct(*))")))
                .hasSize(3)
                .containsExactlyInAnyOrderElementsOf(lines(today.selectExpr("to_json(struct(*))")));
    }
}
