package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.Destination;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the SQL of docs/reference/tables.md in the real DuckDB, from a gzipped dump to Parquet. */
class SqlRecipeTest {
    @TempDir
    Path folder;

    private Connection database;

    @AfterEach
    void close() throws SQLException {
        database.close();
    }

    private void followRecipe(byte[] snapshot) throws IOException, SQLException {
        Path dump = folder.resolve("dump.rdb.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(dump))) {
            out.write(snapshot);
        }
        export(dump, ExportFormat.ELEMENTS, "elements.csv.gz");
        export(dump, ExportFormat.JSONL, "dump.jsonl.gz");
        Properties offline = new Properties();
        offline.put("autoinstall_known_extensions", "false");
        offline.put("autoload_known_extensions", "false");
        offline.put("threads", "1");
        database = DriverManager.getConnection("jdbc:duckdb:", offline);
        String page = Files.readString(Dumps.projectRoot().resolve("docs/reference/tables.md"));
        for (MatchResult block :
                Pattern.compile("(?s)```sql\n(.*?)```").matcher(page).results().toList()) {
            try (Statement statement = database.createStatement()) {
                statement.execute(inFolder(block.group(1)));
            }
        }
    }

    private void export(Path dump, ExportFormat format, String name) throws IOException {
        Exporter.export(
                Source.of(dump),
                Destination.of(folder.resolve(name)).withCompression(Compression.GZIP),
                ExportOptions.of(format));
    }

    private String inFolder(String sql) {
        return sql.replaceAll("'([\\w.]+\\.(gz|parquet))'", "'" + folder + "/$1'");
    }

    private List<String> query(String sql) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (Statement statement = database.createStatement();
                ResultSet result = statement.executeQuery(inFolder(sql))) {
            while (result.next()) {
                rows.add(result.getString(1));
            }
        }
        return rows;
    }

    @Test
    void keepsWhatFirstAppearsLateInTheFile() throws IOException, SQLException {
        RdbBuilder file = RdbBuilder.redis(9).selectDb(0);
        for (int i = 0; i < 25_000; i++) {
            file.key(0, "" + i).intStr(-i);
        }
        file.expiresAtMillis(4_102_444_800_007L).key(0, "late").str("a,\"b\"\n");
        file.expiresAtMillis(Long.MAX_VALUE).key(0, "empty").str("");
        file.key(0, "large").str("\303\274".repeat(1_500_000));
        file.key(12, "board").str(RdbBuilder.ziplist("low", "-inf", "ada", "1.5"));
        followRecipe(file.end());

        assertThat(query("SELECT sum(try_cast(value AS INT)) FROM 'elements.parquet'"))
                .containsExactly("-312487500");
        assertThat(query("SELECT concat(value, epoch_ms(expiry)) FROM 'elements.parquet' WHERE key = 'late'"))
                .containsExactly("a,\"b\"\\x0a4102444800007");
        assertThat(query("SELECT value FROM 'elements.parquet' WHERE key IN ('empty', 'large') ORDER BY key"))
                .containsExactly("", "ü".repeat(1_500_000));
        assertThat(query("SELECT concat(value, ' ', score) FROM 'elements.parquet' WHERE key = 'board'"))
                .containsExactly("low -inf", "ada 1.5");
        assertThat(query("SELECT concat(key, ' ', expires_at_ms) FROM 'keys.parquet' WHERE expires_at_ms > 0"))
                .containsExactly("late 4102444800007", "empty " + Long.MAX_VALUE);
        assertThatThrownBy(() -> query("SELECT max(expires_at_ms) FROM read_json('dump.jsonl.gz')"))
                .hasMessageContaining("expires_at_ms");
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis-7.4/basic", "redis-7.4/binary", "redis-7.4/field-ttl", "redis-8.8/arrays"})
    void hasEveryKeyAndElementOfARealDump(String name) throws IOException, SQLException {
        followRecipe(Dumps.named(name).bytes());
        List<KeyEstimate> keys = MemoryEstimator.estimate(
                        Dumps.named(name).path(), MemoryOptions.defaults().withTopCount(1000))
                .largestKeys();
        long elements = keys.stream()
                .mapToLong(key -> key.encoding().matches("int|embstr|raw") ? 1 : key.elementCount())
                .sum();

        assertThat(query("SELECT count(*) FROM 'keys.parquet'")).containsExactly("" + keys.size());
        assertThat(query("SELECT count(DISTINCT (database, key)) FROM 'elements.parquet'"))
                .containsExactly("" + keys.size());
        assertThat(query(
                        "SELECT count(DISTINCT (database, key, position, CASE WHEN type <> 'stream' THEN (field, value) END))"
                                + " FROM 'elements.parquet' WHERE value IS NOT NULL"))
                .containsExactly("" + elements);
    }
}
