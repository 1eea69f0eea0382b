package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogCommandTest {
    private static final String LOG = Logs.of(
            "SELECT 0",
            "SET a 1",
            "RPUSH l a",
            "MSET b a a 2",
            "MOVE a 1",
            "SELECT 2",
            "FLUSHDB",
            "JSON.SET a $ 1",
            "FLUSHALL",
            "DEL l");

    private static Run log(String log, String... options) {
        return Run.withInput(
                Latin1.bytes(log),
                Stream.concat(Stream.of("log", "-"), Stream.of(options)).toArray());
    }

    @Test
    void listsEachCommandWithItsPlace(@TempDir Path folder) throws IOException {
        String later =
                Logs.of("#TS:86400", "SELECT 3") + Logs.command("set", "a \"b\"", "\033[2J" + "x".repeat(200), "");
        assertThat(Run.of("log", Logs.folder(folder, Logs.of("DEL k"), later))
                        .exits(0)
                        .out())
                .isEqualTo("""
                           number  time                  db      offset  command
                        appendonly.aof.1.base.aof:
                                1  -                      0           0  DEL k
                        appendonly.aof.1.incr.aof:
                                3  1970-01-02T00:00:00Z   3          34  SET "a \\"b\\"" "\\x1b[2J%s"... (204 bytes) ""
                        """.replace("%s", "x".repeat(96)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--match a|SET MSET MOVE FLUSHDB JSON.SET FLUSHALL",
                "--match a --db 1|MOVE FLUSHALL",
                "--type list --db 0|RPUSH MOVE FLUSHALL",
                "--type list --match l|RPUSH FLUSHDB FLUSHALL DEL",
                "--command flushall,Select|SELECT SELECT FLUSHALL",
                "--match b --expiring yes --command mset|MSET"
            })
    void showsWhatCanHappenToTheKeysThatPassTheFilters(String options, String names) {
        assertThat(log(LOG, options.split(" ", -1))
                        .exits(0)
                        .out()
                        .lines()
                        .skip(1)
                        .map(line -> line.strip().split(" +", -1)[4])
                        .collect(Collectors.joining(" ")))
                .isEqualTo(names);
    }

    @Test
    void aCutIsAWarningAndDamageAnErrorAfterTheCommandsBeforeIt() {
        assertThat(log(LOG + "*2\r\n").exits(0).err()).contains("From command 11 on, nothing takes effect");
        assertThat(log(LOG + "\0\0").exits(3).out()).contains("DEL l");
        assertThat(log(LOG + "\0\0", "--json").exits(3).out())
                .contains("\"name\": \"DEL\"", "\"offset\": " + LOG.length())
                .endsWith("}\n");
    }
}
