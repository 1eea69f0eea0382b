package io.rdbkit.converter.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.rdbkit.converter.Compression;
import io.rdbkit.converter.Destination;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.source.SnapshotStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedOutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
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
    @EnumSource(names = {"GZIP", "ZSTD"})
    void theBytesAreTheSameOnAnyNumberOfThreadsHoweverTheyAreWritten(Compression compression) throws IOException {
        Random random = new Random(18);
        for (int length : new int[] {0, 1, 256 << 10, (512 << 10) + 1, 5 << 20}) {
            byte[] content = new byte[length];
            random.nextBytes(content);
            for (int at = 0; at + 100_000 <= length; at += 150_000) {
                System.arraycopy(CONTENT, random.nextInt(1000), content, at, 100_000);
            }
            Set<Bytes> results = new HashSet<>();
            for (int threads : new int[] {1, 2, 7}) {
                ByteArrayOutputStream pipe = new ByteArrayOutputStream();
                try (OutputFile output = OutputFile.create(
                                Destination.of(pipe, "pipe").withCompression(compression), List.of())
                        .compressingOn(threads)) {
                    for (int at = 0, count; at < length; at += count) {
                        count = Math.min(length - at, 1 + random.nextInt(400_000));
                        output.stream().write(content, at, count);
                    }
                    output.commit();
                }
                results.add(Bytes.of(pipe.toByteArray()));
            }
            assertThat(results.size())
                    .as("different outputs for %d bytes", length)
                    .isOne();
            InputStream compressed =
                    new ByteArrayInputStream(results.iterator().next().toByteArray());
            try (InputStream in = compression == Compression.GZIP
                    ? new GZIPInputStream(compressed)
                    : new ZstdInputStreamNoFinalizer(compressed)) {
                assertThat(Arrays.mismatch(in.readAllBytes(), content)).isNegative();
            }
        }
    }

    @ParameterizedTest
    @Tag("process")
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
    void theRealToolExpandsWhatTheExtensionChose(Compression compression) throws Exception {
        Path path = folder.resolve("out.rdb" + compression.extension());
        try (OutputFile output =
                OutputFile.create(Destination.of(path), List.of()).compressingOn(2)) {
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
        OutputFile output = OutputFile.create(Destination.of(pipe, "pipe").withCompression(compression), List.of())
                .compressingOn(2);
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
