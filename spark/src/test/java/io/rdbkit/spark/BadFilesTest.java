package io.rdbkit.spark;

import static io.rdbkit.spark.LocalSpark.lines;
import static io.rdbkit.spark.LocalSpark.metric;
import static io.rdbkit.spark.LocalSpark.rdb;
import static io.rdbkit.spark.LocalSpark.strings;
import static io.rdbkit.spark.LocalSpark.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadFilesTest {
    @TempDir
    Path folder;

    @AfterEach
    void restoreSession() {
        LocalSpark.SESSION.conf().unset("spark.sql.files.ignoreCorruptFiles");
        LocalSpark.SESSION.conf().unset("spark.sql.files.ignoreMissingFiles");
    }

    /** Key a is whole, and b lacks its value's last byte. */
    private String writeCutFile() throws IOException {
        byte[] whole = strings("a", "b");
        return write(folder.resolve("cut.rdb"), Arrays.copyOf(whole, whole.length - 10));
    }

    @Test
    void damageFailsTheJobWithTheFileAndOffset() throws IOException {
        Dataset<Row> rows = rdb().load(writeCutFile());
        assertThatThrownBy(() -> lines(rows))
                .hasMessageContainingAll("cut.rdb, offset 19", "key \"b\"", "ignoreCorruptFiles")
                .hasRootCauseInstanceOf(RdbException.class);
    }

    @Test
    void ignoredCorruptFilesKeepTheirEarlierRowsAndAreCountedAndClosed() throws IOException {
        writeCutFile();
        write(folder.resolve("sound.rdb"), strings("c"));
        write(
                folder.resolve("checksum.rdb"),
                RdbBuilder.redis(9).key(0, "d").str("v").endWithWrongChecksum());
        write(folder.resolve("empty.rdb"), new byte[0]);
        write(folder.resolve("notes.txt"), "not a snapshot".getBytes(UTF_8));
        int openBefore = StrictFileSystem.OPEN_STREAMS.get();
        Dataset<Row> keys = rdb().option("ignorecorruptfiles", "TRUE")
                .load("strict://" + folder)
                .select("key");
        assertThat(lines(keys)).containsExactlyInAnyOrder("a", "c", "d");
        assertThat(metric(keys, "corruptFiles")).isEqualTo(4);
        assertThat(metric(keys, "filesRead")).isOne();
        assertThat(StrictFileSystem.OPEN_STREAMS).hasValue(openBefore);
    }

    @Test
    void aBlockOfZerosGivesNoRows() throws IOException {
        String file = write(
                folder.resolve("hole.rdb"),
                RdbBuilder.redis(9)
                        .key(0, "a")
                        .str("v")
                        .raw(new byte[4096])
                        .key(0, "b")
                        .str("v")
                        .end());
        assertThat(lines(rdb().option("ignoreCorruptFiles", true).load(file).select("key")))
                .containsExactly("a");
    }

    @Test
    void theSessionsSettingHoldsUnlessTheOptionSaysOtherwise() throws IOException {
        String file = writeCutFile();
        Dataset<Row> loadedEarlier = rdb().load(file);
        LocalSpark.SESSION.conf().set("spark.sql.files.ignoreCorruptFiles", true);
        assertThat(lines(loadedEarlier.select("key"))).containsExactly("a");
        assertThatThrownBy(() -> lines(rdb().option("ignoreCorruptFiles", false).load(file)))
                .hasRootCauseInstanceOf(RdbException.class);
    }

    @Test
    void aFileThatWentMissingIsSkippedOnlyOnRequest() throws IOException {
        write(folder.resolve("here.rdb"), strings("a"));
        write(folder.resolve("gone.rdb"), strings("b"));
        Dataset<Row> strict = rdb().option("ignoreCorruptFiles", true).load(folder.toString());
        Dataset<Row> lenient =
                rdb().option("ignoreMissingFiles", true).load(folder.toString()).select("key");
        Files.delete(folder.resolve("gone.rdb"));
        assertThatThrownBy(() -> lines(strict)).hasMessageContainingAll("gone.rdb", "ignoreMissingFiles");
        assertThat(lines(lenient)).containsExactly("a");
        assertThat(metric(lenient, "missingFiles")).isOne();
        LocalSpark.SESSION.conf().set("spark.sql.files.ignoreMissingFiles", true);
        assertThat(lines(strict.select("key"))).containsExactly("a");
    }

    @Test
    void aFailedReadIsRetriedAndNotTakenForDamage() throws IOException {
        String file = write(folder.resolve("flaky.rdb"), StrictFileSystem.longSnapshot());
        StrictFileSystem.READS_TO_FAIL.set(1);
        assertThat(lines(rdb().option("ignoreCorruptFiles", true)
                        .load("strict://" + file)
                        .select("key")))
                .hasSize(1000);
        assertThat(StrictFileSystem.READS_TO_FAIL).hasNegativeValue();
    }

    @Test
    void laterCommandsAreRefusedUntilAllowedAndThenCounted() {
        String file = Dumps.appendOnlyFile().path().toString();
        assertThatThrownBy(() -> lines(rdb().option("ignoreCorruptFiles", true).load(file)))
                .hasMessageContainingAll("has 2 commands after its snapshot", "allowLoss=later-commands");
        Dataset<Row> keys =
                rdb().option("allowLoss", "later-commands").load(file).select("key");
        assertThat(lines(keys)).isNotEmpty();
        assertThat(metric(keys, "laterCommands")).isEqualTo(2);
        assertThat(metric(keys, "filesWithLoss")).isOne();
    }

    @Test
    void anAppendOnlyFoldersBaseDoesNotPassForAllOfIt() {
        String path = Dumps.appendOnlyFolder().path().toString();
        assertThatThrownBy(() -> lines(rdb().option("ignoreCorruptFiles", true).load(path)))
                .hasMessageContainingAll("base of an append-only folder", "allowLoss=later-commands");
    }

    @Test
    void unknownBytesAfterTheSnapshotAreRefused() throws IOException {
        String file = write(
                folder.resolve("two.rdb"),
                new RdbBuilder().raw(strings("a")).raw(strings("b")).bytes());
        assertThatThrownBy(() -> lines(rdb().load(file))).hasMessageContaining("allowLoss=trailing-bytes");
    }

    @ParameterizedTest
    @CsvSource({
        "ignoreCorruptFiles, yes, true or false",
        "allowLoss, commands, later-commands",
        "maxValueBytes, 4g, up to 2047m",
        "maxValueBytes, -1, up to 2047m",
        "modifiedAfter, 2026-01-01T00:00:00, saved_at"
    })
    void aWrongOptionIsExplained(String name, String value, String advice) throws IOException {
        String file = write(folder.resolve("dump.rdb"), strings("a"));
        assertThatThrownBy(() -> lines(rdb().option(name, value).load(file))).hasMessageContaining(advice);
    }
}
