package io.rdbkit.spark;

import static io.rdbkit.spark.LocalSpark.lines;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchemaTest {
    @TempDir
    Path folder;

    private Dataset<Row> rows(RdbBuilder file) throws IOException {
        return LocalSpark.rdb().load(LocalSpark.write(folder.resolve("dump.rdb"), file.end()));
    }

    @Test
    void aKeysHeaderAndPlaceAreColumns() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9).aux("ctime", "1700000000").selectDb(3);
        int offset = file.size();
        file.expiresAtMillis(1700000001234L).u8(0xF8).len(7).key(0, "foo").str("bar");
        int size = file.size() - offset;
        file.u8(0xF9, 5).key(2, "{foo}s").len(2).str("a", "b");
        assertThat(lines(rows(file)
                        .selectExpr(
                                "database",
                                "type",
                                "encoding",
                                "slot",
                                "string(expires_at)",
                                "string(saved_at)",
                                "idle_seconds",
                                "frequency",
                                "file_offset",
                                "stored_bytes",
                                "element_count")))
                .containsExactly(
                        "3,string,string,12182,2023-11-14 22:13:21.234,2023-11-14 22:13:20,7,null," + offset + ","
                                + size + ",null",
                        "3,set,hashtable,12182,null,2023-11-14 22:13:20,null,5," + (offset + size) + ",15,2");
    }

    @Test
    void farExpiriesAreExactAsNumbersAndClampedAsTimestamps() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9);
        file.expiresAtMillis(Long.MAX_VALUE).key(0, "far").str("v");
        file.expiresAtMillis(Long.MIN_VALUE).key(0, "past").str("v");
        assertThat(lines(rows(file).selectExpr("expires_at_ms", "string(expires_at)")))
                .containsExactly("9223372036854775807,9999-12-31 00:00:00", "-9223372036854775808,1970-01-01 00:00:00");
    }

    @Test
    void keysThatLookAlikeStayDistinctAndInert() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9);
        Stream.of("\303\274", "\374", "\\xfc", "\033[2J", "")
                .forEach(key -> file.key(0, key).str("v"));
        assertThat(lines(rows(file).selectExpr("key", "hex(key_bytes)")))
                .containsExactly("ü,C3BC", "\\xfc,FC", "\\\\xfc,5C786663", "\\x1b[2J,1B5B324A", ",");
    }

    @Test
    void arrayIndexesAreUnsigned() throws IOException {
        RdbBuilder file =
                RdbBuilder.redis(14).key(28, "a").len(1).len(0).len(-2).len(0).str("x");
        assertThat(lines(rows(file).selectExpr("array_value[0].index"))).containsExactly("18446744073709551614");
    }

    @Test
    void aModulesValueIsTheStoredBytes() {
        byte[] file = Dumps.named("redis-8.8/vector-set").bytes();
        Row row = LocalSpark.load("redis-8.8/vector-set")
                .where("type = 'module'")
                .selectExpr("module_type", "opaque_value", "int(file_offset + stored_bytes)")
                .first();
        byte[] value = row.getAs(1);
        assertThat(row.getString(0)).isEqualTo("vectorset");
        assertThat(value)
                .startsWith(0x81)
                .isEqualTo(Arrays.copyOfRange(file, row.getInt(2) - value.length, row.getInt(2)));
    }

    @Test
    void membersExpiriesNeedNoValueColumn() {
        assertThat(lines(LocalSpark.load("keydb/member-expiry")
                        .selectExpr("key", "inline(field_expiries)")
                        .selectExpr("key", "string(field)", "expires_at_ms")))
                .containsExactlyInAnyOrder("bar,a,4102444800007", "set,m,4102444800000");
    }

    @Test
    void aPathHashHasARowOfPathsFieldsAndValues() throws IOException {
        RdbBuilder file =
                RdbBuilder.valkey(81).key(23, "p").len(1).str("path").len(1).str("f", "v");
        assertThat(lines(rows(file).selectExpr("string(pathhash_value)", "element_count")))
                .containsExactly("[{path, f, v}],1");
    }

    @Test
    void aMemberExpiryThatComesTooLateForItsRowIsRefused() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9).key(2, "s").len(1).str("m");
        file.aux("keydb-subexpire-key", "m").aux("keydb-subexpire-when", "4102444800000");
        assertThat(lines(rows(file).select("key"))).containsExactly("s");
        assertThatThrownBy(() -> lines(LocalSpark.rdb().load(folder.toString()).select("field_expiries")))
                .hasMessageContaining("allowLoss=member-expiries");
    }

    @Test
    void aPartOfAStructCanBeSelected() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9).key(4, "h").len(1).str("f", "v");
        assertThat(lines(rows(file).selectExpr("string(hash_value.value[0])"))).containsExactly("v");
    }

    @Test
    void aValueTooLargeForARowIsNamedAndNeverTakenForDamage() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9).key(1, "list").len(2).str("x".repeat(2 << 20), "y");
        file.key(0, "string").lzfStr("z".repeat(2 << 20));
        assertThat(lines(rows(file).selectExpr("length(list_value[0])", "length(string_value)")))
                .containsExactly("2097152,null", "null,2097152");
        Dataset<Row> limited = LocalSpark.rdb()
                .option("maxValueBytes", "1m")
                .option("ignoreCorruptFiles", true)
                .load(folder.toString());
        assertThat(lines(limited.select("element_count"))).containsExactly("2", "null");
        for (String type : List.of("list", "string")) {
            assertThatThrownBy(() -> lines(limited.select(type + "_value")))
                    .hasMessageContainingAll("key \"" + type + "\"", "maxValueBytes");
        }
    }
}
