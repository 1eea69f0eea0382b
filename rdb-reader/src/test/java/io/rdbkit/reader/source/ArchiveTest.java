package io.rdbkit.reader.source;

import static io.rdbkit.reader.source.Samples.DUMP;
import static io.rdbkit.reader.source.Samples.attempt;
import static io.rdbkit.reader.source.Samples.gzip;
import static io.rdbkit.reader.source.Samples.pipe;
import static io.rdbkit.reader.source.Samples.read;
import static io.rdbkit.reader.source.Samples.sample;
import static io.rdbkit.reader.source.Samples.tar;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchiveTest {
    private static final byte[] TEXT = "port 6379\n".getBytes(UTF_8);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"two.tar", "two.zip"})
    void severalSnapshotsNeedAChoice(String name) throws IOException {
        Source file = Source.of(Files.write(folder.resolve(name), sample(name)));
        for (Source source : List.of(file, pipe(sample(name)), pipe(gzip(sample(name))))) {
            RdbException fault = attempt(source).fault;
            assertThat(fault)
                    .hasMessageEndingWith("expected one snapshot in the archive, found 2: \"dump.rdb\", \"other.rdb\"");
            assertThat(fault.advice()).contains("--member NAME");
        }
        assertThatThrownBy(() -> SnapshotStream.open(file))
                .as("refused before any work")
                .isInstanceOf(RdbException.class);
        assertThat(read(file.withMember("./dump.rdb"))).isEqualTo(DUMP);
        assertThat(read(pipe(sample(name)).withMember("other.rdb"))).isEqualTo(sample("other.rdb"));
        assertThat(attempt(file.withMember("dmup.rdb")).fault)
                .hasMessageContainingAll("\"dmup.rdb\"", "only \"dump.rdb\", \"other.rdb\"");
    }

    @Test
    void findsACompressedSnapshotAmongOtherFiles() throws IOException {
        byte[] archive = tar(Map.of(
                "REDIS0009.txt",
                TEXT,
                "a.log.gz",
                gzip(TEXT),
                "b",
                sample("dump.zst"),
                "c.tar",
                tar(Map.of("d", TEXT))));
        try (SnapshotStream stream = SnapshotStream.open(pipe(archive))) {
            assertThat(stream.wrappers()).containsExactly("tar", "zstd");
            assertThat(stream.readAllBytes()).isEqualTo(DUMP);
        }
    }

    @Test
    void namesAndChoosesMembersOfInnerArchives() throws IOException {
        byte[] archive = tar(Map.of("a.zip", sample("two.zip"), "b\033[2J.zip", sample("deflated.zip")));
        assertThat(attempt(pipe(archive)).fault)
                .hasMessageEndingWith("3: \"a.zip/dump.rdb\", \"a.zip/other.rdb\", \"b\\x1b[2J.zip/dump.rdb\"");
        assertThat(read(pipe(archive).withMember("a.zip/other.rdb"))).isEqualTo(sample("other.rdb"));
        assertThat(read(pipe(archive).withMember("b\033[2J.zip"))).isEqualTo(DUMP);
    }

    @Test
    void anArchiveWithNoSnapshotListsItsFilesAndGivesOneThatIsChosen() throws IOException {
        Path file = Files.write(folder.resolve("a.tar"), tar(Map.of("redis.conf", TEXT)));
        assertThat(attempt(Source.of(file)).fault).hasMessageEndingWith("found only \"redis.conf\"");
        assertThat(SnapshotStream.looksLikeSnapshot(file)).isFalse();
        assertThat(read(Source.of(file).withMember("redis.conf"))).isEqualTo(TEXT);
    }

    @Test
    void aMemberThatCannotBeLookedIntoIsNotPassedOver() throws IOException {
        byte[] archive = tar(Map.of("a.rdb", DUMP, "b.zip", sample("encrypted.zip")));
        assertThat(attempt(pipe(archive)).fault)
                .hasMessageEndingWith("an encrypted member, in member \"b.zip/dump.rdb\"");
        assertThat(read(pipe(archive).withMember("a.rdb"))).isEqualTo(DUMP);
    }

    @Test
    void anArchivedAppendOnlyFolderDoesNotLoseItsCommandsInSilence() throws IOException {
        byte[] archive = tar(Map.of("d/base.rdb", DUMP, "d/m", sample("appendonlydir/appendonly.aof.manifest")));
        assertThat(attempt(pipe(archive)).fault).hasMessageContaining("an append-only folder");
        assertThat(read(pipe(archive).withMember("d/base.rdb"))).isEqualTo(DUMP);
    }

    @Test
    void aRuinedTarHeaderCannotHideASecondSnapshot() throws IOException {
        byte[] archive = sample("two.tar");
        archive[1536 + 3] ^= 1;
        assertThat(attempt(pipe(archive)).fault).hasMessageContaining("a header with a wrong checksum");
        Arrays.fill(archive, 1536, 2048, (byte) 0);
        assertThat(attempt(pipe(archive)).fault).hasMessageContaining("nothing but zeros after the tar data");
    }
}
