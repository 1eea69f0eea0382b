package io.rdbkit.spark;

import static io.rdbkit.spark.LocalSpark.lines;
import static io.rdbkit.spark.LocalSpark.metric;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PushdownTest {
    @TempDir
    Path folder;

    /** The hash's listpack is nonsense, which shows only if it is decoded. */
    private Dataset<Row> withUndecodableHash() throws IOException {
        RdbBuilder file = RdbBuilder.redis(10).selectDb(0).key(0, "user:1").str("v");
        file.selectDb(1).key(16, "bad").str("this is no listpack");
        return LocalSpark.rdb().load(LocalSpark.write(folder.resolve("dump.rdb"), file.end()));
    }

    @Test
    void unselectedColumnsAreNotDecoded() throws IOException {
        Dataset<Row> rows = withUndecodableHash();
        Dataset<Row> headers = rows.select("key", "stored_bytes");
        assertThat(lines(headers)).containsExactly("user:1,10", "bad,25");
        assertThat(metric(headers, "valuesDecoded")).isZero();
        Dataset<Row> strings = rows.select("string_value");
        assertThat(lines(strings)).hasSize(2);
        assertThat(metric(strings, "valuesDecoded")).isOne();
        assertThat(rows.count()).isEqualTo(2);
        assertThatThrownBy(() -> lines(rows.select("hash_value"))).hasMessageContaining("key \"bad\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"key LIKE 'user:%'", "database = 0", "type = 'string'"})
    void filteredKeysAreNotDecoded(String condition) throws IOException {
        Dataset<Row> query = withUndecodableHash().where(condition).select("key", "hash_value");
        assertThat(lines(query)).containsExactly("user:1,null");
        assertThat(metric(query, "keysFiltered")).isOne();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            true  | key LIKE 'user:%'
            true  | key NOT LIKE '%:1'
            true  | key LIKE '%ü%' OR database > 1
            true  | startswith(key, r'user:\\x')
            true  | key IN ('cart:1', '') AND type <> 'set'
            true  | key_bytes = X'757365723AFF'
            true  | database BETWEEN 1 AND 2 AND NOT (type = 'set' AND database < 2)
            true  | slot < 8000
            true  | encoding = 'hashtable'
            false | key LIKE 'u_er:%'
            false | key > 'd'
            false | key IN ('cart:1', NULL)
            false | key COLLATE UTF8_LCASE = 'CART:1'
            false | database = 0 OR expires_at_ms IS NOT NULL
            """)
    void aFilterGivesWhatSparkItselfWould(boolean isPushed, String condition) throws IOException {
        RdbBuilder file = RdbBuilder.redis(9);
        for (int database = 0; database < 4; database++) {
            file.selectDb(database).key(2, "tags").len(1).str("m");
            Stream.of("user:1", "user:\303\274", "user:\377", "cart:1", "user", "")
                    .forEach(key -> file.key(0, key).str("v"));
        }
        Dataset<Row> rows = LocalSpark.rdb().load(LocalSpark.write(folder.resolve("dump.rdb"), file.end()));
        List<String> expected = lines(rows.selectExpr("database", "key", condition)).stream()
                .filter(line -> line.endsWith(",true"))
                .toList();
        Dataset<Row> query = rows.where(condition).selectExpr("database", "key", "true");
        assertThat(lines(query)).isEqualTo(expected).hasSizeBetween(1, 27);
        assertThat(metric(query, "keysFiltered")).isEqualTo(isPushed ? 28 - expected.size() : 0);
    }

    @Test
    void aFilterOnTheFileKeepsOthersUnopened() throws IOException {
        LocalSpark.write(folder.resolve("monday/dump.rdb"), LocalSpark.strings("a"));
        LocalSpark.write(folder.resolve("tuesday/dump.rdb"), new byte[] {1, 2, 3});
        Dataset<Row> query = LocalSpark.rdb()
                .load(folder.toString())
                .where("file LIKE '%/monday/%'")
                .select("key");
        assertThat(lines(query)).containsExactly("a");
        assertThat(query.queryExecution().executedPlan().toString())
                .contains("Files: 1, PushedFilters: [StringContains(file,/monday/)]");
    }
}
