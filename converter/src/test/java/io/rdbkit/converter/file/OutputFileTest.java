package io.rdbkit.converter.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.Destination;
import io.rdbkit.reader.Source;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PipedOutputStream;
import java.io.PrintStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
    @TempDir
    Path folder;

    private Path path;

    @BeforeEach
    void nameTheOutput() {
        path = folder.resolve("out.rdb");
    }

    static OutputFile start(Destination destination, Source... inputs) throws IOException {
        OutputFile output = OutputFile.create(destination, List.of(inputs));
        output.stream().write("new".getBytes(UTF_8));
        return output;
    }

    static void write(Destination destination, Source... inputs) throws IOException {
        try (OutputFile output = start(destination, inputs)) {
            output.commit();
        }
    }

    @Test
    void appearsOnlyWhenCommitted() throws IOException {
        try (OutputFile output = start(Destination.of(path))) {
            output.stream().close();
            assertThat(output.finish().orElseThrow()).hasParent(folder).hasContent("new");
            assertThat(path).doesNotExist();
            assertThat(TemporaryFiles.isHooked()).isTrue();
            output.commit();
        }
        assertThat(folder.toFile().list()).containsExactly("out.rdb");
        assertThat(path).hasContent("new");
        assertThat(TemporaryFiles.isHooked()).isFalse();
    }

    @Test
    void replacesAFileOnlyWhenToldToAndOnlyOnCommit() throws IOException {
        Files.writeString(path, "old");
        assertThatThrownBy(() -> start(Destination.of(path))).isInstanceOf(FileAlreadyExistsException.class);
        start(Destination.of(path).withOverwrite(true)).close();
        assertThat(path).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("out.rdb");
        write(Destination.of(path).withOverwrite(true));
        assertThat(path).hasContent("new");
    }

    @Test
    void keepsAFileThatAppearsMeanwhile() throws IOException {
        try (OutputFile output = start(Destination.of(path))) {
            Files.writeString(path, "theirs");
            assertThatThrownBy(output::commit)
                    .isInstanceOf(FileAlreadyExistsException.class)
                    .hasMessageStartingWith(path + ":");
        }
        assertThat(path).hasContent("theirs");
        assertThat(folder.toFile().list()).containsExactly("out.rdb");
    }

    @Test
    void neverWritesAnInput() throws IOException {
        Source input = Source.of(Files.writeString(path, "old"));
        for (Path alias : List.of(path, folder.resolve("./out.rdb"), Files.createLink(folder.resolve("hard"), path))) {
            assertThatThrownBy(() -> start(Destination.of(alias).withOverwrite(true), input))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("same file as the input");
        }
    }

    @Test
    void neverWritesInAnAppendOnlyFolder() throws IOException {
        Files.writeString(folder.resolve("base"), "REDIS0010");
        Path manifest = Files.writeString(folder.resolve("appendonly.aof.manifest"), "file base seq 1 type b\n");
        for (Path input : List.of(folder, manifest)) {
            assertThatThrownBy(() -> start(Destination.of(path), Source.of(input)))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("inside the append-only folder");
        }
    }

    @Test
    void namesTheUsersPathWhenItCannotBeWritten() throws IOException {
        Files.createFile(path);
        Map.of(
                        folder,
                        "Is a folder",
                        folder.resolve("missing/out.rdb"),
                        "does not exist",
                        path.resolve("out.rdb"),
                        "is not a folder")
                .forEach((bad, reason) -> assertThatThrownBy(
                                () -> start(Destination.of(bad).withOverwrite(true)))
                        .isInstanceOf(FileSystemException.class)
                        .hasMessageStartingWith(bad + ": ")
                        .hasMessageContaining(reason)
                        .hasMessageNotContaining(".tmp"));
    }

    @Test
    void aFailedWriteNamesTheOutputAndBarsTheCommit() throws IOException {
        try (OutputFile output = OutputFile.create(Destination.of(new PipedOutputStream(), "target"), List.of())) {
            assertThatThrownBy(() -> output.stream().write(1)).hasMessage("target: Pipe not connected");
            assertThatThrownBy(output::commit).hasMessage("target: Pipe not connected");
        }
        PrintStream silent = new PrintStream(new PipedOutputStream(), false, UTF_8);
        assertThatThrownBy(() -> write(Destination.of(silent, "target"))).isInstanceOf(FileSystemException.class);
    }

    @Test
    void flushesAStreamAndLeavesItOpen() throws IOException {
        try (OutputStream stream = new BufferedOutputStream(Files.newOutputStream(path))) {
            write(Destination.of(stream, "target").withCompression(Compression.NONE));
            assertThat(path).hasContent("new");
            stream.write('!');
        }
        assertThat(path).hasContent("new!");
    }

    @Test
    void worksWithoutPermissionsOrLinks() throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(folder.resolve("a.zip"), Map.of("create", "true"))) {
            Path inside = zip.getPath("/out.rdb");
            write(Destination.of(inside));
            write(Destination.of(inside).withOverwrite(true));
            assertThat(Files.readString(inside)).isEqualTo("new");
            try (Stream<Path> files = Files.list(inside.getParent())) {
                assertThat(files).containsExactly(inside);
            }
        }
    }

    @Test
    void aBackgroundSyncsFailureIsNotLost() throws IOException {
        Thread writer = Thread.currentThread();
        BackgroundSync sync = new BackgroundSync(() -> {
            if (!Thread.currentThread().equals(writer)) {
                throw new IOException("No space left on device");
            }
        });
        sync.grewBy((int) BackgroundSync.STEP_BYTES);
        assertThatThrownBy(sync::finish).hasMessage("No space left on device");
    }
}
