package io.rdbkit.spark.fleet;

import static io.rdbkit.spark.LocalSpark.strings;
import static io.rdbkit.spark.LocalSpark.write;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rdbkit.converter.Compression;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import io.rdbkit.spark.LocalSpark;
import io.rdbkit.spark.StrictFileSystem;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FleetCommandTest {
    @TempDir
    Path in;

    @TempDir
    Path out;

    private String printed = "";

    private int run(String... arguments) {
        StringWriter text = new StringWriter();
        PrintWriter printer = new PrintWriter(text, true);
        int exitCode = FleetCommand.run(() -> LocalSpark.SESSION, printer, printer, arguments);
        printed = text.toString();
        return exitCode;
    }

    private int convert(String... options) {
        return run(Stream.concat(Stream.of("strict://" + in, "strict://" + out), Stream.of(options))
                .toArray(String[]::new));
    }

    private List<String> outputs() throws IOException {
        try (Stream<Path> files = Files.walk(out)) {
            return files.filter(Files::isRegularFile)
                    .map(file -> out.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }

    private void assertConverted(String input, String output) throws IOException {
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        Converter.convert(
                Source.of(in.resolve(input)),
                Destination.of(expected, output).withCompression(Compression.forFileName(output)),
                ConvertOptions.defaults());
        assertThat(out.resolve(output)).hasBinaryContent(expected.toByteArray());
    }

    @Test
    void writesWhatConvertWritesUnderTheSameRelativeNames() throws IOException {
        write(in.resolve("a/dump.rdb"), Dumps.named("redis-6.2/basic").bytes());
        write(in.resolve("b b/10:30.rdb.gz"), strings("k"));
        int openBefore = StrictFileSystem.OPEN_STREAMS.get();
        assertThat(convert()).as(printed).isZero();
        assertThat(outputs()).containsExactly("a/dump.rdb", "b b/10:30.rdb.gz");
        assertConverted("a/dump.rdb", "a/dump.rdb");
        assertConverted("b b/10:30.rdb.gz", "b b/10:30.rdb.gz");
        assertThat(printed).contains("Files: 2 converted.");
        assertThat(StrictFileSystem.OPEN_STREAMS).hasValue(openBefore);
    }

    @Test
    void aBadFileStopsNoOtherAndTheWorstGivesTheExitCode() throws IOException {
        write(in.resolve("sound.rdb"), strings("k"));
        write(in.resolve("cut\033.rdb"), Arrays.copyOf(strings("k"), 14));
        write(in.resolve("functions.rdb"), Dumps.named("redis-7.0/functions").bytes());
        assertThat(convert("--to", "6.2", "--dry-run")).isEqualTo(4);
        assertThat(out).isEmptyDirectory();
        assertThat(convert("--to", "6.2")).isEqualTo(4);
        assertThat(printed)
                .contains("offset 14", "--allow-loss functions", "Files: 1 converted, 1 damaged, 1 refused. Keys: 1.")
                .doesNotContain("\033");
        assertThat(outputs()).containsExactly("sound.rdb");

        assertThat(convert("--to", "6.2", "--allow-loss", "functions", "--skip-existing", "--json"))
                .isEqualTo(3);
        JsonNode summary = new ObjectMapper().readTree(printed);
        assertThat(summary.findValuesAsText("status")).containsExactly("failed", "converted", "skipped");
        assertThat(summary.at("/files/0/error/exit_code").asInt()).isEqualTo(3);
        assertThat(summary.at("/files/0/error/offset").asInt()).isEqualTo(14);
        assertThat(summary.at("/files/1/input").asText()).isEqualTo("functions.rdb");
        assertThat(summary.at("/files/1/losses/0/kind").asText()).isEqualTo("functions");
        assertThat(outputs()).containsExactly("functions.rdb", "sound.rdb");
    }

    @Test
    void warnsOfListedNamesThatNoFileHas(@TempDir Path lists) throws IOException {
        write(in.resolve("a.rdb"), strings("a"));
        write(in.resolve("b.rdb"), strings("b"));
        Path list = Files.writeString(lists.resolve("keys.txt"), "a\nb\nc\n");

        assertThat(convert("--keys-from", list.toString())).isZero();
        assertThat(printed).contains("No key matched 1 name in " + list + "; the first is on line 3.");

        Files.delete(out.resolve("a.rdb"));
        assertThat(convert("--keys-from", list.toString(), "--skip-existing")).isZero();
        assertThat(printed).doesNotContain("No key matched");
    }

    @Test
    void everyTaskFiltersAndEditsAlike(@TempDir Path lists) throws IOException {
        write(in.resolve("dump.rdb"), strings("user:1", "user:2", "other"));
        write(in.resolve("dump.tar.gz"), strings("user:1", "user:2", "other"));
        Path list = Files.writeString(lists.resolve("keys.txt"), "user:1\nother\n");

        String flags = "--compress none --db 0,1 --exclude other --rename user:=u: --mask user:* --no-functions";
        assertThat(convert((flags + " --keys-from " + list).split(" ")))
                .as(printed)
                .isZero();

        assertThat(outputs()).containsExactly("dump.rdb", "dump.tar.gz.rdb");
        assertThat(out.resolve("dump.rdb")).hasSameBinaryContentAs(out.resolve("dump.tar.gz.rdb"));
        try (RdbReader before = RdbReader.open(in.resolve("dump.rdb"));
                RdbReader after = RdbReader.open(out.resolve("dump.rdb"))) {
            assertThat(before.nextKey() && after.nextKey()).isTrue();
            assertThat(after.key()).hasToString("u:1");
            Bytes original = before.readString();
            assertThat(after.readString().utf8()).hasSize(original.length()).isNotEqualTo(original.utf8());
            assertThat(after.nextKey()).isFalse();
        }
    }

    @Test
    void filesWithOtherNamesAreCounted() throws IOException {
        write(in.resolve("dump.rdb"), strings("k"));
        write(in.resolve("notes.txt"), new byte[1]);
        assertThat(convert("--file-glob", "*.rdb", "--json")).isZero();
        assertThat(printed).contains("\"converted\":1", "\"failed\":0", "\"other_files\":1");
    }

    @Test
    void aFileSystemWhoseJarIsMissingIsNamed() {
        assertThat(run("unshipped:///in", out.toString())).isEqualTo(5);
        assertThat(printed).contains("UnshippedFileSystem", "--packages");
    }

    @Test
    void laterCommandsAreALoss() {
        assertThat(run(Dumps.appendOnlyFile().path().toString(), out.toString()))
                .isEqualTo(4);
        assertThat(run(Dumps.appendOnlyFolder().path() + "/*.rdb", out.toString()))
                .isEqualTo(4);
        assertThat(printed).contains("--allow-loss later-commands");
        assertThat(out).isEmptyDirectory();
        assertThat(run(Dumps.appendOnlyFile().path().toString(), out.toString(), "--keep-commands"))
                .isZero();
    }

    @Test
    void aTaskThatFailsHalfwayIsRetried() throws IOException {
        write(in.resolve("flaky.rdb"), StrictFileSystem.longSnapshot());
        write(in.resolve("sound.rdb"), strings("k"));
        StrictFileSystem.READS_TO_FAIL.set(2);
        assertThat(convert()).isEqualTo(5);
        assertThat(printed).contains("connection reset");
        assertThat(outputs()).containsExactly("sound.rdb");

        StrictFileSystem.READS_TO_FAIL.set(1);
        assertThat(convert("--skip-existing")).isZero();
        assertThat(StrictFileSystem.READS_TO_FAIL).hasNegativeValue();
        assertThat(outputs()).containsExactly("flaky.rdb", "sound.rdb");
        assertConverted("flaky.rdb", "flaky.rdb");
    }

    @Test
    void anEarlierOutputGoesOnlyByForceAndOnlyForAWholeNewOne() throws IOException {
        for (String name : List.of("damaged.rdb", "sound.rdb", "unnameable.rdb")) {
            write(in.resolve(name), name.equals("damaged.rdb") ? new byte[1] : strings("k"));
            Files.writeString(out.resolve(name), "earlier");
        }
        assertThat(convert()).isEqualTo(2);
        assertThat(out.resolve("sound.rdb")).hasContent("earlier");
        assertThat(convert("--force")).isEqualTo(5);
        assertThat(outputs()).containsExactly("damaged.rdb", "sound.rdb", "unnameable.rdb");
        assertConverted("sound.rdb", "sound.rdb");
        assertThat(out.resolve("damaged.rdb")).hasContent("earlier");
        assertThat(out.resolve("unnameable.rdb")).hasContent("earlier");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aLocalOutputIsAsPrivateAsItsInputAndHasNoChecksumFile() throws IOException {
        Path input = Path.of(write(in.resolve("day/dump.rdb"), strings("k")));
        Files.setPosixFilePermissions(input, PosixFilePermissions.fromString("rw-------"));
        write(out.resolve("day/.dump.rdb.zst.crc"), new byte[12]);
        assertThat(run(in + "/*/*.rdb", out.toString(), "--compress", "zstd"))
                .as(printed)
                .isZero();
        assertThat(outputs()).containsExactly("day/dump.rdb.zst");
        assertConverted("day/dump.rdb", "day/dump.rdb.zst");
        assertThat(Files.getPosixFilePermissions(out.resolve("day/dump.rdb.zst")))
                .isEqualTo(Files.getPosixFilePermissions(input));
    }

    @Test
    void mistakesAreRefusedBeforeAnythingIsWritten() throws IOException {
        write(in.resolve("dump.rdb"), strings("k"));
        Path link = Files.createSymbolicLink(out.resolve("link"), in);
        assertThat(run(in.toString(), link.toString(), "--force")).isEqualTo(2);
        assertThat(printed).contains("holds inputs");
        assertThat(convert("--sample", "1")).isEqualTo(2);
        assertThat(convert("--keys-from", in.resolve("missing.txt").toString())).isEqualTo(5);
        assertThat(convert("--to", "redis-99")).isEqualTo(2);
        assertThat(convert("--force", "--skip-existing")).isEqualTo(2);
        assertThat(run(in.toString())).isEqualTo(2);
        assertThat(convert("--file-glob", "*.rbd")).isEqualTo(5);
        assertThat(outputs()).isEmpty();
        assertThat(in.resolve("dump.rdb")).hasBinaryContent(strings("k"));
    }
}
