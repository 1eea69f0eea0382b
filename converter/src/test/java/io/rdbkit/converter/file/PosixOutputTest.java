package io.rdbkit.converter.file;

import static io.rdbkit.converter.file.OutputFileTest.start;
import static io.rdbkit.converter.file.OutputFileTest.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.rdbkit.converter.Destination;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(OS.WINDOWS)
@Tag("process")
class PosixOutputTest {
    @TempDir
    Path folder;

    private Path file(String name, String mode) throws IOException {
        return Files.setPosixFilePermissions(
                Files.createFile(folder.resolve(name)), PosixFilePermissions.fromString(mode));
    }

    private static String mode(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }

    @Test
    void isNoWiderThanTheNarrowestInputFromTheStart() throws IOException {
        Source[] inputs = {Source.of(file("a", "rwxrwxrwx")), Source.of(file("b", "rw-r-----"))};
        try (OutputFile output = start(Destination.of(folder.resolve("out")), inputs)) {
            assertThat(mode(output.finish().orElseThrow())).matches("rw-[r-]-----");
        }
        assertThat(PosixFilePermissions.toString(Permissions.forOutput(folder.resolve("out"), List.of(inputs))
                        .forGroup(Files.readAttributes(folder.resolve("b"), PosixFileAttributes.class)
                                .group())))
                .isEqualTo("rw-r-----");
    }

    @ParameterizedTest
    @CsvSource({"rw-r-----,rw-------", "rw----r--,rw-------", "rw-rw-r--,rw-r--r--"})
    void underAnotherGroupKeepsOnlyWhatEveryoneHad(String input, String output) throws IOException {
        Permissions permissions = Permissions.forOutput(folder.resolve("out"), List.of(Source.of(file("in", input))));
        assertThat(PosixFilePermissions.toString(permissions.forGroup(() -> "another")))
                .isEqualTo(output);
    }

    @Test
    void isPrivateForAStreamInputOrInPlaceOfAPrivateFile() throws IOException {
        write(Destination.of(folder.resolve("out")), Source.of(InputStream.nullInputStream(), "pipe"));
        assertThat(mode(folder.resolve("out"))).isEqualTo("rw-------");
        write(Destination.of(folder.resolve("out")).withOverwrite(true), Source.of(file("in", "rw-r--r--")));
        assertThat(mode(folder.resolve("out"))).isEqualTo("rw-------");
    }

    @Test
    void followsALinkButNotToAnInput() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("real"));
        write(Destination.of(link));
        write(Destination.of(link).withOverwrite(true));
        assertThat(link).isSymbolicLink();
        assertThat(folder.resolve("real")).hasContent("new");
        assertThatThrownBy(() -> start(Destination.of(link).withOverwrite(true), Source.of(folder.resolve("real"))))
                .isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void namesAReadOnlyFolder() throws IOException {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("r-x------"));
        assumeTrue(!Files.isWritable(folder), "root can write anywhere");
        assertThatThrownBy(() -> start(Destination.of(folder.resolve("out"))))
                .isInstanceOf(AccessDeniedException.class)
                .hasMessage(folder.resolve("out") + ": No permission to create a file in " + folder);
    }

    @Test
    void writesANamedPipeDirectly() throws Exception {
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        Process reader = new ProcessBuilder("cat", pipe.toString()).start();
        try (OutputFile output = start(Destination.of(pipe))) {
            assertThat(output.finish()).isEmpty();
            output.commit();
            assertThat(reader.getInputStream()).hasContent("new");
        } finally {
            reader.destroy();
        }
        assertThat(Files.readAttributes(pipe, BasicFileAttributes.class).isOther())
                .isTrue();
    }

    @Test
    void aSignalRemovesTheTemporaryFile() throws Exception {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Stalled.class.getName(),
                        folder.resolve("out").toString())
                .start();
        try {
            assertThat(child.getInputStream().read()).isEqualTo('!');
            assertThat(folder).isNotEmptyDirectory();
        } finally {
            child.toHandle().destroy();
            child.waitFor();
        }
        assertThat(folder).isEmptyDirectory();
    }

    /** Starts an output, says so, and waits to be stopped. */
    static final class Stalled {
        private Stalled() {}

        public static void main(String[] args) throws IOException {
            OutputFile.create(Destination.of(Path.of(args[0])), List.of());
            System.out.println('!');
            System.in.read();
        }
    }
}
