package io.rdbkit.reader.source;

import static io.rdbkit.reader.source.Samples.DUMP;
import static io.rdbkit.reader.source.Samples.attempt;
import static io.rdbkit.reader.source.Samples.gzip;
import static io.rdbkit.reader.source.Samples.join;
import static io.rdbkit.reader.source.Samples.pipe;
import static io.rdbkit.reader.source.Samples.read;
import static io.rdbkit.reader.source.Samples.sample;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.reader.RdbException.Kind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.source.Samples.Outcome;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SnapshotStreamTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "dump.rdb,''",
        "dump.gz,gzip",
        "dump.zst,zstd",
        "parallel.zst,zstd",
        "dump.lz4,lz4",
        "dump.xz,xz",
        "preset9.xz,xz",
        "dump.bz2,bzip2",
        "gnu.tar,tar",
        "pax.tgz,gzip tar",
        "sparse-gnu.tgz,gzip tar",
        "sparse-pax.tgz,gzip tar",
        "deflated.zip,zip",
        "zip64.zip,zip",
        "bzip2.zip,zip",
        "deflate64.zip,zip",
        "streamed.zip,zip",
        "streamed-stored.zip,zip",
        "stdin.zip,zip"
    })
    void unwrapsByContentFromAFileOrASlowPipe(String name, String wrappers) throws IOException {
        Path file = Files.write(folder.resolve("misleading.txt"), sample(name));
        try (SnapshotStream stream = SnapshotStream.open(Source.of(file))) {
            assertThat(String.join(" ", stream.wrappers())).isEqualTo(wrappers);
            assertThat(stream.readAllBytes()).isEqualTo(DUMP);
            assertThat(stream.read()).isEqualTo(-1);
            assertThat(stream.storedPosition()).isEqualTo(stream.storedSize()).isEqualTo(Files.size(file));
        }
        for (int maxRead : new int[] {1, 2, 7, 511}) {
            try (SnapshotStream stream = SnapshotStream.open(pipe(sample(name), maxRead))) {
                assertThat(stream.storedSize()).isEqualTo(-1);
                assertThat(stream.readAllBytes()).isEqualTo(DUMP);
            }
        }
        assertThat(SnapshotStream.looksLikeSnapshot(file)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"dump.gz", "dump.zst", "parallel.zst", "dump.lz4", "dump.xz", "dump.bz2"})
    void joinsFramesAndAcceptsOnlyZerosAfterThem(String name) throws IOException {
        byte[] frame = sample(name);
        for (int maxRead : new int[] {1, frame.length, Integer.MAX_VALUE}) {
            assertThat(read(pipe(join(frame, frame, new byte[13]), maxRead))).isEqualTo(join(DUMP, DUMP));
        }
        Outcome outcome = attempt(pipe(join(frame, "junk".getBytes(UTF_8))));
        assertThat(outcome.bytes.toByteArray()).isEqualTo(DUMP);
        assertThat(outcome.fault).hasMessageContainingAll("pipe, offset 828", "found \"junk\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"dump.zst", "dump.lz4"})
    void passesOverSkippableFrames(String name) throws IOException {
        byte[] skippable = HexFormat.of().parseHex("5a2a4d1802000000abcd");
        assertThat(read(pipe(join(skippable, sample(name), skippable, sample(name), skippable))))
                .isEqualTo(join(DUMP, DUMP));
    }

    @Test
    void expandsLinkedLz4Blocks() throws IOException {
        assertThat(sample("linked.lz4")[4] & 0x20)
                .as("the flag for independent blocks")
                .isZero();
        assertThat(read(pipe(sample("linked.lz4"), 100))).hasSize(217_559).isEqualTo(read(pipe(sample("long.gz"))));
    }

    @Test
    void expandsTheDocumentedLz4Block() {
        byte[] output = new byte[7];
        assertThat(Lz4Block.expand(HexFormat.of().parseHex("116101001062"), 6, output, 0, 7))
                .isEqualTo(7);
        assertThat(output).asString(UTF_8).isEqualTo("aaaaaab");
    }

    @ParameterizedTest
    @CsvSource({"1,dump.lz4,lz4", "2,dump.zst,zstd"})
    void opensValkeysWrapperAndKeepsWhatFollowsIt(byte codec, String frame, String label) throws IOException {
        byte[] tail = "*1\r\n$4\r\nPING\r\n".getBytes(UTF_8);
        try (SnapshotStream stream =
                SnapshotStream.open(pipe(join(new byte[] {'V', 'C', 'S', 1, codec, 0, 1}, sample(frame), tail)))) {
            assertThat(stream.wrappers()).containsExactly("vcs", label);
            assertThat(stream.readAllBytes()).isEqualTo(join(DUMP, tail));
        }
        assertThat(attempt(pipe(join(new byte[] {'V', 'C', 'S', 2, codec, 0, 1}, sample(frame))))
                        .fault
                        .kind())
                .isEqualTo(Kind.UNSUPPORTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "R", "PK", "file not found\n", "<html>Access denied</html>"})
    void leavesOtherBytesToTheParser(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("dump.rdb"), text);
        assertThat(read(Source.of(file))).asString(UTF_8).isEqualTo(text);
        assertThat(SnapshotStream.looksLikeSnapshot(file)).isFalse();
        assertThat(SnapshotStream.looksLikeSnapshot(Files.write(file, gzip(text.getBytes(UTF_8)))))
                .isFalse();
    }

    @Test
    void handsALargeReadStraightToTheSource() throws IOException {
        byte[] target = new byte[1 << 20];
        AtomicLong direct = new AtomicLong();
        InputStream source = new ByteArrayInputStream(join(DUMP, new byte[target.length])) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                direct.addAndGet(into == target ? length : 0);
                return super.read(into, offset, length);
            }
        };
        try (SnapshotStream stream = SnapshotStream.open(Source.of(source, "pipe"))) {
            assertThat(stream.readNBytes(target, 0, target.length)).isEqualTo(target.length);
        }
        assertThat(direct).hasValue(target.length - Lookahead.BUFFER_BYTES);
    }

    @Test
    void readsAPlainFileWithoutTheCompressionLibraries() throws Exception {
        URL[] ours = {SnapshotStream.class.getProtectionDomain().getCodeSource().getLocation()};
        try (URLClassLoader bare = new URLClassLoader(ours, ClassLoader.getPlatformClassLoader())) {
            Class<?> source = bare.loadClass(Source.class.getName());
            Object file =
                    source.getMethod("of", Path.class).invoke(null, Files.write(folder.resolve("dump.rdb"), DUMP));
            try (InputStream stream = (InputStream) bare.loadClass(SnapshotStream.class.getName())
                    .getMethod("open", source)
                    .invoke(null, file)) {
                assertThat(stream.readAllBytes()).isEqualTo(DUMP);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"dump.rdb", "pax.tgz", "encrypted.zip"})
    void closesItsSourceEvenWhenOpeningFails(String name) throws IOException {
        AtomicInteger closes = new AtomicInteger();
        attempt(Source.of(
                new ByteArrayInputStream(sample(name)) {
                    @Override
                    public void close() {
                        closes.incrementAndGet();
                    }
                },
                "pipe"));
        assertThat(closes).hasValue(1);
    }
}
