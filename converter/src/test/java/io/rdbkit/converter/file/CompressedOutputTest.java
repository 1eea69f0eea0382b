package io.rdbkit.converter.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.rdbkit.converter.Compression;
import io.rdbkit.converter.Destination;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.source.SnapshotStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PipedOutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CompressedOutputTest {
    private static final byte[] CONTENT = new Random(1)
            .ints(60_000, 0, 5000)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(" "))
            .getBytes(UTF_8);

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void theRealToolExpandsWhatTheExtensionChose(Compression compression) throws Exception {
        Path path = folder.resolve("out.rdb" + compression.extension());
        try (OutputFile output = OutputFile.create(Destination.of(path), List.of())) {
            output.stream().write(CONTENT);
            output.commit();
        }
        try (SnapshotStream stream = SnapshotStream.open(Source.of(path))) {
            assertThat(stream.wrappers()).containsExactly(compression.label());
            assertThat(stream.readAllBytes()).isEqualTo(CONTENT);
        }
        assumeTrue(
                Pattern.compile(File.pathSeparator)
                        .splitAsStream(System.getenv("PATH"))
                        .anyMatch(bin -> Files.isExecutable(Path.of(bin, compression.label()))),
                compression + " is not installed");
        Process tool = new ProcessBuilder(compression.label(), "-dc", path.toString()).start();
        assertThat(tool.getInputStream().readAllBytes()).isEqualTo(CONTENT);
        assertThat(tool.waitFor()).isZero();
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void anAbandonedStreamGetsNoTrailer(Compression compression) throws IOException {
        ByteArrayOutputStream pipe = new ByteArrayOutputStream();
        OutputFile output = OutputFile.create(Destination.of(pipe, "pipe").withCompression(compression), List.of());
        output.stream().write(CONTENT);
        int written = pipe.size();
        output.close();
        assertThat(pipe.size()).isEqualTo(written);
    }

    @ParameterizedTest
    @EnumSource
    void aFailureUnderAnyCompressionNamesTheOutput(Compression compression) {
        assertThatThrownBy(() -> {
                    try (OutputFile output = OutputFile.create(
                            Destination.of(new PipedOutputStream(), "target").withCompression(compression),
                            List.of())) {
                        output.stream().write(CONTENT);
                        output.commit();
                    }
                })
                .isInstanceOf(FileSystemException.class)
                .hasMessage("target: Pipe not connected")
                .hasNoSuppressedExceptions();
    }

    @Test
    void knowsNamesAsPeopleTypeThem() {
        assertThat(Stream.of("GZ", " gzip ", ".zst", "bz2", "none").map(Compression::parse))
                .containsExactly(
                        Compression.GZIP, Compression.GZIP, Compression.ZSTD, Compression.BZIP2, Compression.NONE);
        assertThat(Stream.of("A.RDB.XZ", "gz", "a.gz/dump", "a.rdb").map(Compression::forFileName))
                .containsExactly(Compression.XZ, Compression.NONE, Compression.NONE, Compression.NONE);
        assertThatThrownBy(() -> Compression.parse("zip")).hasMessageContaining("choose none, gzip");
    }
}
