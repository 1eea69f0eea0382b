package io.rdbkit.converter.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.Destination;
import io.rdbkit.fixtures.Dumps;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OutputSetTest {
    @TempDir
    Path folder;

    private static OutputSet filled(Path folder, boolean overwrites) throws IOException {
        OutputSet set = new OutputSet(folder, overwrites, List.of());
        for (String name : List.of("a", "b", "c")) {
            set.create(name).stream().write("new".getBytes(UTF_8));
        }
        return set;
    }

    private static List<String> namesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    @Test
    void aFailureHalfwayPutsBackWhatWasReplaced() throws IOException {
        Files.writeString(folder.resolve("a"), "old");
        try (OutputSet set = filled(folder, true)) {
            Files.createDirectory(folder.resolve("c"));
            assertThatThrownBy(set::commit).hasMessageContaining("not a file");
        }
        assertThat(namesIn(folder)).containsExactly("a", "c");
        assertThat(folder.resolve("a")).hasContent("old");
    }

    /** A zip's folder cannot be renamed with its files, so they move one by one. */
    @Test
    void aFailureHalfwayLeavesNoNewFolderInAZip() throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(folder.resolve("parts.zip"), Map.of("create", "true"))) {
            Path root = zip.getPath("/");
            try (OutputSet set = new OutputSet(root.resolve("parts"), false, List.of())) {
                set.create("a").stream().write(1);
                set.create("b").commit();
                Files.delete(root.resolve(namesIn(root).get(0)).resolve("b"));
                assertThatThrownBy(set::commit).isInstanceOf(NoSuchFileException.class);
            }
            assertThat(namesIn(root)).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource(value = Compression.class, names = "NONE", mode = EnumSource.Mode.EXCLUDE)
    void compressingAtTheEndGivesTheSameBytes(Compression compression) throws IOException {
        byte[] bytes = Dumps.named("redis-6.2/basic").bytes();
        for (String name : List.of("now", "later")) {
            try (OutputFile file =
                    OutputFile.create(Destination.of(folder.resolve(name)).withCompression(compression), List.of())) {
                if (name.equals("later")) {
                    file.deferCompression();
                }
                file.stream().write(bytes);
                file.commit();
            }
        }
        assertThat(folder.resolve("later")).hasSameBinaryContentAs(folder.resolve("now"));
    }
}
