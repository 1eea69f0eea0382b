package io.rdbkit.reader.source;

import static io.rdbkit.reader.source.Samples.DUMP;
import static io.rdbkit.reader.source.Samples.attempt;
import static io.rdbkit.reader.source.Samples.join;
import static io.rdbkit.reader.source.Samples.pipe;
import static io.rdbkit.reader.source.Samples.read;
import static io.rdbkit.reader.source.Samples.sample;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbException.Kind;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AppendOnlyFolderTest {
    private static final String BASE = "file base seq 1 type b\n";

    @TempDir
    Path folder;

    private Source manifest(String text) throws IOException {
        Files.write(folder.resolve("base"), DUMP);
        Files.writeString(folder.resolve("one"), "1");
        Files.writeString(folder.resolve("t w\"o"), "2");
        Files.writeString(folder.resolve("appendonly.aof.manifest"), text);
        return Source.of(folder);
    }

    @Test
    void readsARealFolderOrItsManifest() throws IOException {
        List<byte[]> files = new ArrayList<>();
        for (String name :
                List.of("appendonly.aof.2.base.rdb", "appendonly.aof.2.incr.aof", "appendonly.aof.manifest")) {
            files.add(Files.readAllBytes(Files.write(folder.resolve(name), sample("appendonlydir/" + name))));
        }
        Files.write(folder.resolve("temp-appendonly.aof.manifest"), files.get(2));
        for (Path path : List.of(folder, folder.resolve("appendonly.aof.manifest"))) {
            try (SnapshotStream stream = SnapshotStream.open(Source.of(path))) {
                assertThat(stream.readAllBytes()).isEqualTo(join(files.get(0), files.get(1)));
                assertThat(stream.storedPosition())
                        .isEqualTo(stream.storedSize())
                        .isEqualTo(159 + 115);
            }
            assertThat(SnapshotStream.looksLikeSnapshot(path)).isTrue();
        }
        assertThat(attempt(pipe(files.get(2))).fault).hasMessageContaining("manifest without its folder");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void putsTheBaseFirstAndIgnoresHistoryInAnEditedManifest(String charset) throws IOException {
        Source source = manifest("");
        Files.writeString(
                folder.resolve("appendonly.aof.manifest"),
                "\uFEFF# note\r\nfile gone seq 1 type h\r\n\r\n" + "TYPE i\tseq 2 file one startoffset 0 \r\n" + BASE
                        + "file \"t\\x20w\\\"o\" seq 10 type i",
                Charset.forName(charset));
        Files.write(folder.resolve("base"), sample("dump.gz"));
        assertThat(read(source)).isEqualTo(join(DUMP, new byte[] {'1', '2'}));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "file ../one seq 2 type i",
                "file /one seq 2 type i",
                "file \"..\\x2fone\" seq 2 type i",
                "file .. seq 2 type i",
                "file one seq 2 type b",
                "file base seq 2 type i",
                "file one seq 0 type i",
                "file one seq 2 type x",
                "file one seq 2 typ",
                "file \"one seq 2 type i"
            })
    void namesABadLine(String line) throws IOException {
        assertThat(attempt(manifest(BASE + line)).fault).hasMessageContaining("on line 2 of the manifest");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aLinkCannotLeaveTheFolder(@TempDir Path elsewhere) throws IOException {
        Files.createSymbolicLink(folder.resolve("link"), Files.writeString(elsewhere.resolve("other"), "x"));
        assertThatThrownBy(() -> read(manifest(BASE + "file link seq 1 type i")))
                .hasMessageContaining("not a file inside its folder");
    }

    @Test
    void namesAMissingPart() {
        assertThatThrownBy(() -> read(manifest(BASE + "file gone seq 1 type i")))
                .isInstanceOf(NoSuchFileException.class)
                .hasMessageContaining("\"gone\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"file one seq 1 type b", "file one seq 1 type i"})
    void takesAFirstFileThatIsNoSnapshotForCommands(String text) throws IOException {
        try (SnapshotStream stream = SnapshotStream.open(manifest(text))) {
            assertThat(stream.startsWithCommands()).isTrue();
            assertThat(stream.readAllBytes()).asString().isEqualTo("1");
        }
    }

    @Test
    void anEmptyManifestIsCutShort() throws IOException {
        RdbException fault = attempt(manifest("")).fault;
        assertThat(fault.kind()).isEqualTo(Kind.TRUNCATED);
        assertThat(fault.advice()).contains("Copy the folder again");
    }

    @Test
    void anotherFolderPointsToItsDump() throws IOException {
        assertThatThrownBy(() -> read(Source.of(folder)))
                .isInstanceOf(FileSystemException.class)
                .hasMessageStartingWith(folder + ": Is a folder");
        Path dump = Files.write(folder.resolve("dump.rdb"), DUMP);
        assertThatThrownBy(() -> read(Source.of(folder))).hasMessageEndingWith("did you mean " + dump + "?");
        assertThat(SnapshotStream.looksLikeSnapshot(folder)).isFalse();
    }
}
