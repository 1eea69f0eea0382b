package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MemoryCommandsTest {
    private static final Path BASIC = Dumps.named("redis-6.2/basic").path();

    @TempDir
    Path folder;

    private static List<String> csv(byte[] file, Object... options) {
        Object[] arguments = Stream.concat(Stream.of("export", "-", "--format", "csv"), Stream.of(options))
                .toArray();
        return Run.withInput(file, arguments).exits(0).out().lines().toList();
    }

    @Test
    void writesTheMemoryTableForTheGivenServer() {
        byte[] file = RdbBuilder.redis(9)
                .selectDb(3)
                .expiresAtMillis(1_700_000_000_007L)
                .key(0, "n")
                .intStr(12345)
                .expiresAtMillis(Long.MAX_VALUE)
                .key(12, "z")
                .str(RdbBuilder.ziplist("ab", "1.23456"))
                .end();

        assertThat(csv(file))
                .containsExactly(
                        "database,type,key,size_in_bytes,encoding,num_elements,len_largest_element,expiry",
                        "3,string,n,48,int,5,5,2023-11-14T22:13:20.007Z",
                        "3,sortedset,z,72,ziplist,1,2,292278994-08-17T07:12:55.807Z");
        assertThat(csv(file, "--server", "7.0", "--allocator", "system-jemalloc", "--type", "zset")
                        .get(1))
                .startsWith("3,sortedset,z,80,listpack,1,2,");
    }

    static Stream<Object[]> awkwardKeys() {
        return Stream.of(
                new Object[] {"=1+1", "\"\\x3d1+1\""},
                new Object[] {"@sum", "\"\\x40sum\""},
                new Object[] {"-1", "\"\\x2d1\""},
                new Object[] {" +1", "\"\\x20+1\""},
                new Object[] {"a;=1", "\"a;\\x3d1\""},
                new Object[] {"a,\"b\"", "\"a,\"\"b\"\"\""},
                new Object[] {"\t=1\r\n\374\\", "\"\\x09=1\\x0d\\x0a\\xfc\\\\\""},
                new Object[] {"\303\274", "\"ü\""},
                new Object[] {"", "\"\""});
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("awkwardKeys")
    void aKeyIsOneCellAndNeverAFormula(String key, String cell) {
        assertThat(csv(RdbBuilder.redis(9).key(0, key).str("v").end()).get(1)).startsWith("0,string," + cell + ",");
    }

    @Test
    void theTableAddsUpToTheReport() throws IOException {
        long sum = csv(Files.readAllBytes(BASIC)).stream()
                .skip(1)
                .mapToLong(row -> Long.parseLong(row.split(",", -1)[3]))
                .sum();

        assertThat(Run.of("memory", BASIC, "--json").exits(0).out()).contains("\n  \"bytes\": " + sum + ",");
    }

    @Test
    void printsPrefixesAndKeysInertly() {
        byte[] file =
                RdbBuilder.redis(9).u8(249, 7).key(0, "\u009b2J:1").str("v").end();

        assertThat(Run.withInput(file, "memory", "-").exits(0).out())
                .matches("[\\n -~]*")
                .startsWith("1 key takes about 51 B in redis-6.2 with jemalloc.")
                .contains("\\x9b2J:*", "Hottest keys");
    }

    @Test
    void addsColumnsForFurtherServersAndForIdleTimes() {
        byte[] file = RdbBuilder.redis(9)
                .u8(248)
                .len(77)
                .key(4, "h")
                .len(1)
                .str("f")
                .str("v")
                .end();

        assertThat(csv(
                        file,
                        "--server",
                        "6.2",
                        "--server",
                        "valkey-9.1",
                        "--idle",
                        "--config",
                        "hash-max-ziplist-entries=0"))
                .containsExactly(
                        "database,type,key,size_in_bytes,encoding,num_elements,len_largest_element,expiry,size_in_valkey_9_1,idle_seconds,frequency",
                        "0,hash,h,216,hashtable,1,1,,184,77,");
    }

    @Test
    void writesARowForEachElementAndNoFormula() {
        // A long value is escaped in chunks, which must cut neither a character nor the rule about semicolons.
        String longText = "a".repeat(8190) + "\342\202\254" + "b".repeat(8187) + ";=";
        byte[] file = RdbBuilder.redis(9)
                .key(1, "=l")
                .len(5)
                .str("-1.5")
                .str("-1+2")
                .str("")
                .str("@x")
                .str(longText)
                .expiresAtMillis(1000)
                .key(4, "h")
                .len(1)
                .str("+f")
                .str("\0")
                .key(12, "z")
                .str(RdbBuilder.ziplist("m", "-2.5"))
                .end();

        assertThat(Run.withInput(file, "export", "-", "--format", "elements")
                        .exits(0)
                        .out()
                        .lines())
                .containsExactly(
                        "database,type,key,position,field,value,score,element_expiry,expiry",
                        "0,list,\"\\x3dl\",0,,-1.5,,,",
                        "0,list,\"\\x3dl\",1,,\"\\x2d1+2\",,,",
                        "0,list,\"\\x3dl\",2,,\"\",,,",
                        "0,list,\"\\x3dl\",3,,\"\\x40x\",,,",
                        "0,list,\"\\x3dl\",4,,\"" + "a".repeat(8190) + "€" + "b".repeat(8187) + ";\\x3d\",,,",
                        "0,hash,h,,\"\\x2bf\",\"\\x00\",,,1970-01-01T00:00:01.000Z",
                        "0,sortedset,z,,,m,-2.5,,");
    }

    @Test
    void showsGrowthAndEndsWithOneOverALimit() throws IOException {
        Path older = Files.write(
                folder.resolve("older.rdb"),
                RdbBuilder.redis(9).key(0, "=:1").str("1").end());
        byte[] now = RdbBuilder.redis(9)
                .key(0, "=:1")
                .str("1")
                .key(0, "=:2")
                .str("1")
                .end();
        Path page = folder.resolve("report.html");

        assertThat(csv(now, "--since", older))
                .containsExactly(
                        "group,name,keys_before,keys,bytes_before,bytes,change",
                        "total,,1,2,48,96,48",
                        "type,string,1,2,48,96,48",
                        "prefix,\"\\x3d:*\",1,2,48,96,48");
        assertThat(Run.withInput(
                                now,
                                "memory",
                                "-",
                                "--since",
                                older,
                                "--max-growth",
                                "100%",
                                "--max-key-size",
                                "0.05kB")
                        .exits(0)
                        .out())
                .containsPattern("\\+48 B +\\+100.0% +48 B +96 B +\\+1 +=:\\*");
        assertThat(Run.withInput(now, "memory", "-", "--max-key-size", "47", "--json")
                        .exits(1)
                        .err())
                .startsWith("Keys over the limit of 47 bytes: 2. The largest is =:1 ");
        Run.withInput(now, "report", "-", "-o", page, "--since", older, "--max-growth", "99.5%")
                .exits(1);
        assertThat(page).content().contains("more than the limit of 99.5%");
        Run.withInput(now, "report", "-", "-o", page, "--since", page, "--force")
                .exits(2);
    }

    @Test
    void warnsWhereAShellPatternHasTurnedOlderSnapshotsIntoInputs() {
        assertThat(Run.of("memory", BASIC, "--since", BASIC, BASIC).exits(0).err())
                .contains("2 inputs with 1 older snapshot");
    }

    @Test
    void givesTheTrueLengthOfANameThatItCuts() {
        byte[] file = RdbBuilder.redis(9).key(0, "k".repeat(1500)).str("v").end();

        assertThat(Run.withInput(file, "memory", "-").exits(0).out()).contains("k... (1500 bytes)");
    }

    @Test
    void explainsWrongOptions() {
        assertThat(Run.of("memory", BASIC, "--config", "hash-max-entries=5")
                        .exits(2)
                        .err())
                .contains("hash-max-listpack-entries");
        assertThat(Run.of("memory", BASIC, "--config", BASIC).exits(2).err()).contains("is no redis.conf");
        assertThat(Run.of("memory", BASIC, "--max-growth", "5%").exits(2).err()).contains("--since");
        assertThat(Run.of("memory", BASIC, "--max-key-size", "1.024").exits(2).err())
                .contains("10MB");
        assertThat(Run.of("memory", BASIC, "--allocator", "tc").exits(2).err()).contains("system-jemalloc");
        assertThat(Run.of("memory", BASIC, "--top", 5000).exits(2).err()).contains("csv");
        assertThat(Run.of("export", BASIC, "--server", "7.0").exits(2).err()).contains("--format csv");
        assertThat(Run.of("report", BASIC).exits(2).err()).contains("--output");
    }

    @Test
    void aReportIsWholeOrAbsentAndReplacesNothingUnasked() {
        Path page = folder.resolve("report.html");

        Run.withInput(RdbBuilder.redis(9).endWithWrongChecksum(), "report", "-", "-o", page)
                .exits(3);
        assertThat(folder).isEmptyDirectory();
        assertThat(Run.of("report", BASIC, "-o", page).exits(0).err()).contains("in redis-6.2");
        assertThat(page).content().startsWith("<!doctype html>");
        Run.of("report", BASIC, "-o", page).exits(2);
    }
}
