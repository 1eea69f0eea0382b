package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.BatchConverter;
import io.rdbkit.converter.BatchReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.DestinationFolder;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Merger;
import io.rdbkit.converter.SplitLayout;
import io.rdbkit.converter.Splitter;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A zip file system has no permissions, links or file keys, and renames a folder without what is in it. */
class OtherFileSystemTest {
    private static final Path BASIC = Dumps.named("redis-6.2/basic").path();
    private static final ConvertOptions OPTIONS = ConvertOptions.defaults();

    @TempDir
    Path disk;

    private FileSystem zip;
    private Path input;

    @BeforeEach
    void open() throws IOException {
        zip = FileSystems.newFileSystem(disk.resolve("files.zip"), Map.of("create", "true"));
        input = Files.copy(BASIC, zip.getPath("/dump.rdb"));
    }

    @AfterEach
    void close() throws IOException {
        try (FileSystem closing = zip;
                Stream<Path> files = Files.walk(closing.getPath("/"))) {
            assertThat(files.map(Path::toString)).noneMatch(name -> name.contains(".rdbkit-"));
        }
    }

    private static void assertHoldsTheInput(Path output) throws IOException {
        assertThat(Differ.diff(Source.of(BASIC), Source.of(output), DiffOptions.defaults(), difference -> {})
                        .isEqual())
                .isTrue();
    }

    @Test
    void convertsWithACheckAndOverAnEarlierOutput() throws IOException {
        Path output = Files.writeString(zip.getPath("new.rdb.gz"), "earlier");
        Source source = Source.of(input);
        Converter.convert(source, Destination.of(output).withOverwrite(true), ConversionCheck.addTo(OPTIONS, source));
        assertHoldsTheInput(output);
    }

    @Test
    void exportsAndImports() throws IOException {
        Exporter.export(input, zip.getPath("dump.jsonl"), ExportOptions.of(ExportFormat.JSONL));
        Importer.importJsonl(zip.getPath("dump.jsonl"), zip.getPath("new.rdb"), OPTIONS);
        assertHoldsTheInput(zip.getPath("new.rdb"));
    }

    @Test
    void verifiesAndSalvages() throws IOException {
        Verifier.verify(Source.of(input), VerifyOptions.defaults());
        Salvager.salvage(Source.of(input), Destination.of(zip.getPath("new.rdb")), SalvageOptions.defaults())
                .close();
        assertHoldsTheInput(zip.getPath("new.rdb"));
    }

    @Test
    void readsAnAppendOnlyFolder() throws IOException {
        Path folder = Files.createDirectory(zip.getPath("appendonlydir"));
        try (Stream<Path> files = Files.list(Dumps.appendOnlyFolder().path())) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName().toString()));
            }
        }
        ConvertOptions options = OPTIONS.withAllowedLosses(Set.of(LossKind.LATER_COMMANDS));
        Converter.convert(folder, zip.getPath("new.rdb"), options);
        Converter.convert(Dumps.appendOnlyFolder().path(), disk.resolve("new.rdb"), options);
        assertThat(Files.readAllBytes(zip.getPath("new.rdb"))).isEqualTo(Files.readAllBytes(disk.resolve("new.rdb")));
    }

    @Test
    void splitsIntoANewFolderAndOverItAndMerges() throws IOException {
        Path folder = zip.getPath("parts");
        Splitter.split(input, folder, SplitLayout.databases(), OPTIONS);
        assertMergeToTheInput(folder, zip.getPath("first.rdb"));
        Splitter.split(
                Source.of(input), DestinationFolder.of(folder).withOverwrite(true), SplitLayout.databases(), OPTIONS);
        assertMergeToTheInput(folder, zip.getPath("second.rdb"));
    }

    private static void assertMergeToTheInput(Path folder, Path merged) throws IOException {
        try (Stream<Path> parts = Files.list(folder)) {
            Merger.merge(parts.toList(), merged, OPTIONS);
        }
        assertHoldsTheInput(merged);
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true"})
    void convertsABatchAndSkipsItTheNextTime(boolean fromZip, boolean toZip) throws IOException {
        Path from = (fromZip ? zip.getPath("/") : disk).resolve("in");
        Path to = (toZip ? zip.getPath("/") : disk).resolve("out");
        Files.copy(BASIC, Files.createDirectories(from.resolve("day")).resolve("dump.rdb"));
        Files.copy(BASIC, from.resolve("manifest.json"));
        for (BatchReport.Status status : List.of(BatchReport.Status.CONVERTED, BatchReport.Status.SKIPPED)) {
            assertThat(BatchConverter.convert(from, to, OPTIONS).items())
                    .hasSize(2)
                    .allSatisfy(item ->
                            assertThat(item.status()).as("%s", item.failure()).isEqualTo(status));
        }
        assertHoldsTheInput(to.resolve("day/dump.rdb"));
        assertHoldsTheInput(to.resolve("manifest.json.rdb"));
    }
}
