package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.rdbkit.cli.view.Console;
import io.rdbkit.fixtures.Dumps;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a new user types by mistake. Each answer says what to do, and no file is made or changed. */
class MistakesTest {
    private static final Path BASIC = Dumps.named("redis-6.2/basic").path();
    private static final String LINE = "{\"key\":\"k\",\"type\":\"string\",\"value\":\"v\"}";

    @TempDir
    Path folder;

    @BeforeEach
    void fillTheFolder() throws IOException {
        Files.copy(BASIC, folder.resolve("dump.rdb"));
        Files.writeString(folder.resolve("dump.jsonl"), LINE);
    }

    /** An {@code @} stands for the folder, and {@code EMPTY} for an empty argument. */
    private Run run(String line) {
        return Run.of(Stream.of(line.split(" ", -1))
                .map(word -> word.replace("@", folder + "/").replace("EMPTY", ""))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            version                                  | 2 | Did you mean --version?
            help covert                              | 2 | there is no command 'covert'
            covert --help                            | 2 | there is no command 'covert'
            --to 6.2 convert @dump.rdb @new.rdb      | 2 | The command comes first.
            convert                                  | 2 | For example: rdbkit convert dump.rdb new.rdb
            convert @dump.rdb -o @new.rdb            | 2 | The output is the second argument.
            convert @dump.rdb @new.rdb --target 6.2  | 2 | Did you mean --to?
            convert @dump.rdb @new.rdb \u2013to 6.2  | 2 | Did you mean --to?
            convert @dump.rdb @new.rdb --forse       | 2 | Did you mean --force?
            memory @dump.rdb --to 7                  | 2 | Did you mean --server?
            export @dump.rdb @new.jsonl              | 2 | Name the output with -o.
            convert @dump.rdb @new.zip               | 2 | named as an archive
            convert @dump.rdb @new.TAR.gz            | 2 | named as an archive
            export @dump.rdb -o @new.tgz             | 2 | named as an archive
            convert @dump.rdb @new.jsonl.gz          | 2 | use `rdbkit export`
            import @dump.rdb @dump.jsonl --force     | 2 | The input comes first
            export @dump.jsonl -o @dump.rdb --force  | 2 | The input comes first
            report @page.html -o @dump.rdb           | 2 | The input comes first
            convert @dump.rdb @new/                  | 2 | names a folder
            convert EMPTY @new.rdb                   | 2 | name is empty
            convert @dump.rdb EMPTY                  | 2 | name is empty
            info s3://backups/dump.rdb               | 2 | is an address
            info unix://@absent.sock                 | 5 | cannot be reached
            info @dump.jsonl                         | 3 | `rdbkit import`
            split @dump.rdb @parts --shards 3        | 4 | --move-db
            convert @new.rdb @dump.rdb               | 5 | The input comes first
            split @parts @dump.rdb --by-db           | 5 | The input comes first
            batch @converted @                       | 5 | The input comes first
            """)
    void theAnswerSaysWhatToDo(String line, int exitCode, String advice) {
        assertThat(run(line).exits(exitCode).err()).contains(advice);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("dump.rdb", "dump.jsonl");
        assertThat(folder.resolve("dump.rdb")).hasSameBinaryContentAs(BASIC);
        assertThat(folder.resolve("dump.jsonl")).hasContent(LINE);
    }

    @Test
    void everyCommandHasAnExampleForAMistake() {
        for (String name : EveryCommand.names()) {
            assertThat(Run.of(name, "--unheard-of").exits(2).err()).contains("For example: rdbkit " + name);
        }
    }

    @ParameterizedTest
    @CsvSource({"out.CSV.gz, csv", "out.resp, resp", "out.txt, jsonl", "csv, jsonl", "out.csv --format keys, keys"})
    void anExportIsWhatItsNameSays(String arguments, String format) {
        assertThat(run("export @dump.rdb --json -o @" + arguments).exits(0).out())
                .contains("\"format\": \"" + format + "\"");
    }

    @Test
    void aBatchNamesTheFolderThatItMayNotWrite() throws IOException {
        Path closed = Files.createDirectory(folder.resolve("closed"));
        assumeFalse(!closed.toFile().setWritable(false) || Files.isWritable(closed), "this user may write anywhere");
        assertThat(run("batch @ @closed").exits(5).err()).contains(closed + ": No permission");
    }

    @Test
    void aReportThatCannotBeWrittenNamesStandardOutput() {
        OutputStream full = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException("No space left on device");
            }
        };
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        assertThat(Main.run(new Console(InputStream.nullInputStream(), full, err), "targets"))
                .isEqualTo(5);
        assertThat(err.toString(StandardCharsets.UTF_8)).contains("standard output: No space", "Make room");
    }

    @Test
    void standardInputIsNeverClosed() throws IOException {
        AtomicBoolean isClosed = new AtomicBoolean();
        InputStream in = new ByteArrayInputStream(Files.readAllBytes(BASIC)) {
            @Override
            public void close() {
                isClosed.set(true);
            }
        };
        OutputStream nowhere = OutputStream.nullOutputStream();
        assertThat(Main.run(new Console(in, nowhere, nowhere), "info", "-")).isZero();
        assertThat(isClosed).isFalse();
    }
}
