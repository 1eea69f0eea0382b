package io.rdbkit.converter;

import static io.rdbkit.converter.Snapshots.DEFAULTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchConverterTest {
    @TempDir
    Path in;

    @TempDir
    Path out;

    private static byte[] dump(String value) {
        return Snapshots.with(RdbBuilder.redis(9), "k", value).end();
    }

    private Path put(String name, byte[] bytes) throws IOException {
        Files.createDirectories(in.resolve(name).resolveSibling(""));
        return Files.write(in.resolve(name), bytes);
    }

    private static List<String> outcomes(BatchReport report) {
        return report.items().stream()
                .map(item -> item.output() + " " + item.status())
                .toList();
    }

    private List<String> run(ConvertOptions options) throws IOException {
        return outcomes(BatchConverter.convert(in, out, options));
    }

    @Test
    void findsSnapshotsByContentAndRuinsByName() throws IOException, NoSuchAlgorithmException {
        put("a/b/backup", dump("v"));
        put("empty.rdb", new byte[0]);
        put("notes.txt", new byte[] {'h', 'i'});
        put("zeroed.RDB.gz", new byte[100]);
        Files.createSymbolicLink(in.resolve("gone.rdb"), in.resolve("nowhere"));
        Files.createSymbolicLink(in.resolve("a/loop"), in);
        BatchReport report = BatchConverter.convert(in, out, DEFAULTS);
        assertThat(outcomes(report))
                .containsExactly("a/b/backup CONVERTED", "empty.rdb FAILED", "gone.rdb FAILED", "zeroed.RDB.gz FAILED");
        assertThat(report.otherFileCount()).isEqualTo(1);
        byte[] sum = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(out.resolve("a/b/backup")));
        assertThat(out.resolve("manifest.json"))
                .content()
                .contains(HexFormat.of().formatHex(sum), "an empty file");
    }

    @Test
    void skipsOnlyWhatIsReallyDone() throws IOException {
        for (String name : List.of("changed", "deleted", "ruined", "same")) {
            put(name, dump("v"));
        }
        run(DEFAULTS);
        FileTime time = Files.getLastModifiedTime(in.resolve("changed"));
        Files.setLastModifiedTime(put("changed", dump("w")), time);
        Files.delete(out.resolve("deleted"));
        Files.write(out.resolve("ruined"), new byte[(int) Files.size(out.resolve("ruined"))]);
        assertThat(run(DEFAULTS))
                .containsExactly("changed CONVERTED", "deleted CONVERTED", "ruined CONVERTED", "same SKIPPED");
        assertThat(Snapshots.records(out.resolve("changed"))).containsExactly("0/k=w");
        assertThat(run(DEFAULTS.withTarget(Target.parse("6.2")))).contains("same CONVERTED");
    }

    @Test
    void aSkippedFileStillTellsItsLossesAndWarnings() throws IOException {
        put("a", Snapshots.with(RdbBuilder.redis(9).selectDb(20), "k", "v").end());
        Files.write(in.resolve("a"), new byte[] {'?', '!'}, StandardOpenOption.APPEND);
        for (BatchReport.Status status : List.of(BatchReport.Status.CONVERTED, BatchReport.Status.SKIPPED)) {
            BatchReport.Item item = BatchConverter.convert(
                            in, out, DEFAULTS.withAllowedLosses(List.of(LossKind.TRAILING_BYTES)))
                    .items()
                    .get(0);
            assertThat(item.status()).isEqualTo(status);
            assertThat(item.losses())
                    .map(loss -> loss.kind() + " " + loss.count())
                    .containsExactly("TRAILING_BYTES 2");
            assertThat(item.remarks()).map(Remark::id).containsExactly("high-databases");
        }
    }

    @Test
    void aCallersFilterIsComparedByItsNameAlone() throws IOException {
        put("a", dump("v"));
        run(DEFAULTS.withFilter(key -> true));
        assertThat(run(DEFAULTS.withFilter(key -> false))).containsExactly("a CONVERTED");
        run(DEFAULTS.withFilter(key -> true, "mine"));
        assertThat(run(DEFAULTS.withFilter(key -> true, "mine"))).containsExactly("a SKIPPED");
    }

    @Test
    void replacesItsOwnOutputsAndNoOtherFile() throws IOException {
        put("a.rdb", dump("v"));
        put("b.rdb", dump("v"));
        Files.writeString(out.resolve("b.rdb"), "someone's");
        assertThat(run(DEFAULTS)).containsExactly("a.rdb CONVERTED", "b.rdb FAILED");
        put("a.rdb", new byte[0]);
        assertThat(run(DEFAULTS)).containsExactly("a.rdb FAILED", "b.rdb FAILED");
        put("a.rdb", dump("w"));
        assertThat(run(DEFAULTS)).containsExactly("a.rdb CONVERTED", "b.rdb FAILED");
        Files.writeString(out.resolve("manifest.json"), "{\"name\": \"an app\"}");
        assertThatThrownBy(() -> run(DEFAULTS)).hasMessageContaining("not a batch's manifest");
        assertThat(out.resolve("b.rdb")).hasContent("someone's");
    }

    @Test
    void namesThatWouldCollideStayApart() throws IOException {
        put("x.rdb", dump("plain"));
        put("manifest.json", dump("oddly named"));
        try (OutputStream gzip = new GZIPOutputStream(Files.newOutputStream(in.resolve("x.rdb.gz")));
                ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(in.resolve("x.zip")))) {
            gzip.write(dump("gzip"));
            zip.putNextEntry(new ZipEntry("dump.rdb"));
            zip.write(dump("zip"));
        }
        BatchReport report = BatchConverter.convert(
                in, DestinationFolder.of(out).withCompression(Compression.NONE), DEFAULTS, item -> {});
        List<String> held = new ArrayList<>();
        for (BatchReport.Item item : report.items()) {
            held.add(item.output() + " "
                    + Snapshots.records(out.resolve(item.output())).get(0));
        }
        assertThat(held)
                .containsExactly(
                        "manifest.json.rdb 0/k=oddly named",
                        "x.rdb 0/k=plain",
                        "x.rdb.gz.rdb 0/k=gzip",
                        "x.zip.rdb 0/k=zip");
    }

    @Test
    void eitherFolderMayLieInTheOther() throws IOException {
        put("a.rdb", dump("v"));
        BatchConverter.convert(in, in.resolve("out"), DEFAULTS);
        assertThat(outcomes(BatchConverter.convert(in, in.resolve("out"), DEFAULTS)))
                .containsExactly("a.rdb SKIPPED");
        assertThatThrownBy(() -> BatchConverter.convert(in, in.resolve("."), DEFAULTS))
                .isInstanceOf(IllegalArgumentException.class);
        put("sub/b.rdb", dump("outer"));
        put("sub/sub/b.rdb", dump("inner"));
        assertThat(outcomes(BatchConverter.convert(
                        in.resolve("sub"), DestinationFolder.of(in).withOverwrite(true), DEFAULTS, item -> {})))
                .containsExactly("b.rdb CONVERTED", "sub/b.rdb FAILED");
        assertThat(in.resolve("sub/b.rdb")).hasBinaryContent(dump("outer"));
    }

    @Test
    void anAppendOnlyFolderIsOneInput() throws IOException {
        Path folder = Dumps.appendOnlyFolder().path();
        assertThat(outcomes(BatchConverter.convert(folder, out, DEFAULTS))).containsExactly("appendonly.rdb FAILED");
        assertThat(outcomes(BatchConverter.convert(folder, out, DEFAULTS.withCommandsKept(true))))
                .containsExactly("appendonly.aof CONVERTED");
    }

    @Test
    void takesOverFromARunThatDidNotEnd() throws IOException {
        put("a", dump("larger"));
        put("b", dump("v"));
        assertThatThrownBy(() ->
                        BatchConverter.convert(in, DestinationFolder.of(out), DEFAULTS.withThreads(1), item -> {
                            assertThatThrownBy(() -> run(DEFAULTS)).hasMessageContaining("Another batch");
                            throw new IllegalStateException("stopped");
                        }))
                .hasMessage("stopped");
        Files.writeString(out.resolve(".rdbkit-journal"), "\n{\"input\":\"b\",\"out", StandardOpenOption.APPEND);
        Files.write(out.resolve(".rdbkit-1f.tmp"), dump("half"));
        assertThat(outcomes(BatchConverter.dryRun(in, DestinationFolder.of(out), DEFAULTS, item -> {})))
                .containsExactly("a SKIPPED", "b CONVERTED");
        assertThat(run(DEFAULTS)).containsExactly("a SKIPPED", "b CONVERTED");
        assertThat(out.toFile().list()).containsOnly("a", "b", "manifest.json");
    }
}
