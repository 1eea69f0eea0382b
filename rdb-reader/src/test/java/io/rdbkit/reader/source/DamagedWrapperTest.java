package io.rdbkit.reader.source;

import static io.rdbkit.reader.source.Samples.DUMP;
import static io.rdbkit.reader.source.Samples.attempt;
import static io.rdbkit.reader.source.Samples.gzip;
import static io.rdbkit.reader.source.Samples.join;
import static io.rdbkit.reader.source.Samples.pipe;
import static io.rdbkit.reader.source.Samples.read;
import static io.rdbkit.reader.source.Samples.sample;
import static io.rdbkit.reader.source.Samples.tar;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbException.Kind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.source.Samples.Outcome;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedWrapperTest {
    static List<String> checksummed() {
        return List.of(
                "dump.gz",
                "dump.zst",
                "dump.lz4",
                "dump.xz",
                "dump.bz2",
                "pax.tgz",
                "deflated.zip",
                "streamed.zip",
                "streamed-stored.zip",
                "deflate64.zip");
    }

    /** Past the magic, which for a tar ends at byte 262. */
    private static int firstCut(String name) {
        return name.endsWith(".tar") ? 262 : 6;
    }

    @ParameterizedTest
    @MethodSource("checksummed")
    @ValueSource(strings = {"gnu.tar", "zip64.zip"})
    void aCutAnywhereIsTruncationAfterAGrowingPrefix(String name) throws IOException {
        byte[] whole = sample(name);
        int delivered = 0;
        // A tar's second end record is only padding.
        for (int cut = firstCut(name); cut < whole.length - (name.endsWith(".tar") ? 512 : 0); cut++) {
            Outcome outcome = attempt(pipe(Arrays.copyOf(whole, cut)));
            assertThat(outcome.fault).as("cut at %d", cut).isNotNull();
            assertThat(outcome.fault.kind()).as("cut at %d", cut).isEqualTo(Kind.TRUNCATED);
            // Until a tar shows its magic, its first bytes pass for the content.
            if (!name.endsWith(".tgz") || delivered > 0 || outcome.bytes.size() > 262) {
                assertThat(outcome.bytes.size()).as("cut at %d", cut).isGreaterThanOrEqualTo(delivered);
                delivered = outcome.bytes.size();
                assertThat(outcome.bytes.toByteArray()).isEqualTo(Arrays.copyOf(DUMP, delivered));
            }
        }
        assertThat(delivered).isEqualTo(DUMP.length);
    }

    @ParameterizedTest
    @MethodSource("checksummed")
    @ValueSource(strings = "bzip2.zip")
    void aFlippedBitIsReportedOrHarmless(String name) throws IOException {
        Random random = new Random(1);
        for (int at = firstCut(name); at < sample(name).length; at++) {
            byte[] damaged = sample(name);
            damaged[at] ^= (byte) (1 << random.nextInt(8));
            Outcome outcome = attempt(pipe(damaged));
            if (outcome.fault == null) {
                assertThat(outcome.bytes.toByteArray()).as("byte %d", at).isEqualTo(DUMP);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"dump.gz,6", "dump.zst,2", "dump.lz4,2", "dump.xz,26", "dump.bz2,3"})
    void aWrongChecksumComesAfterAllTheBytes(String name, int fromEnd) throws IOException {
        byte[] damaged = sample(name);
        damaged[damaged.length - fromEnd] ^= 1;
        Outcome outcome = attempt(pipe(damaged));
        assertThat(outcome.bytes.toByteArray()).isEqualTo(DUMP);
        assertThat(outcome.fault.kind()).isEqualTo(Kind.DAMAGED);
        assertThat(outcome.fault.offset()).hasValue(DUMP.length);
    }

    @Test
    void deflateDamageComesAfterTheBytesBeforeIt() throws IOException {
        byte[] storedBlock = {0, 0x3C, 3, ~0x3C, ~3};
        byte[] reservedBlockType = {7};
        Outcome outcome = attempt(pipe(join(Arrays.copyOf(gzip(DUMP), 10), storedBlock, DUMP, reservedBlockType)));
        assertThat(outcome.bytes.toByteArray()).isEqualTo(DUMP);
        assertThat(outcome.fault).hasMessageContaining("invalid block type");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dump.rdb",
                "dump.gz",
                "dump.zst",
                "dump.lz4",
                "dump.xz",
                "dump.bz2",
                "gnu.tar",
                "pax.tgz",
                "deflated.zip",
                "bzip2.zip"
            })
    void aFailingDiskIsNotDamage(String name) {
        byte[] whole = sample(name);
        for (int cut = 0; cut <= whole.length; cut += 13) {
            InputStream failing = new InputStream() {
                @Override
                public int read() throws IOException {
                    throw new IOException("Input/output error");
                }

                @Override
                public int read(byte[] target, int offset, int length) throws IOException {
                    return read();
                }
            };
            Source source =
                    Source.of(new SequenceInputStream(new ByteArrayInputStream(whole, 0, cut), failing), "disk");
            assertThatThrownBy(() -> read(source))
                    .isInstanceOf(FileSystemException.class)
                    .hasMessage("disk: Input/output error");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"window256m.zst", "dictionary192m.xz"})
    void refusesAWindowPastTheLimit(String name) throws IOException {
        RdbException fault = attempt(pipe(sample(name))).fault;
        assertThat(fault.kind()).isEqualTo(Kind.LIMIT);
        assertThat(fault).hasMessageContaining("at most 128 MiB");
        assertThat(fault.advice()).contains(" -dc ");
    }

    @ParameterizedTest
    @CsvSource({"preset9.xz,32000000", "dump.bz2,1000000", "linked.lz4,100000"})
    void refusesWhatTheHeapCannotHold(String name, long heapBytes) {
        assertThatThrownBy(() -> {
                    Lookahead in = new Lookahead(new ByteArrayInputStream(sample(name)));
                    Expander.open(Wrapper.at(in), in, new WrapperLimits(heapBytes))
                            .readAllBytes();
                })
                .isInstanceOfSatisfying(
                        RdbException.class, fault -> assertThat(fault.advice()).contains("-Xmx"));
    }

    @Test
    void refusesNestingPastTheStatedDepth() throws IOException {
        byte[] nested = DUMP;
        for (int depth = 0; depth < 6; depth++) {
            nested = depth % 2 == 0 ? gzip(nested) : tar(Map.of("inner", nested));
        }
        assertThat(read(pipe(nested))).isEqualTo(DUMP);
        assertThat(attempt(pipe(gzip(nested))).fault.kind()).isEqualTo(Kind.LIMIT);
    }

    @Test
    void refusesTarMetadataWithoutEnd() throws IOException {
        TarArchiveEntry longName = new TarArchiveEntry("name", TarConstants.LF_GNUTYPE_LONGNAME);
        longName.setSize(1L << 32);
        byte[] endless = new byte[2 << 20];
        longName.writeEntryHeader(endless);
        assertThat(attempt(pipe(endless)).fault.kind()).isEqualTo(Kind.LIMIT);
        byte[] named = tar(Map.of("n".repeat(200), DUMP));
        byte[][] longNameHeaders =
                Collections.nCopies(500, Arrays.copyOf(named, 1024)).toArray(byte[][]::new);
        assertThat(attempt(pipe(join(join(longNameHeaders), named))).fault.kind())
                .isEqualTo(Kind.LIMIT);
    }

    @Test
    void readingAheadGivesTheSameBytesAndTheSameFault(@TempDir Path folder) throws IOException {
        byte[] noise = new byte[3 << 20];
        new Random(18).nextBytes(noise);
        ByteArrayOutputStream gzip = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(gzip)) {
            out.write(RdbBuilder.redis(9).raw(noise).bytes());
        }
        for (int length : new int[] {gzip.size(), gzip.size() - 1, 2_500_000}) {
            Path file = Files.write(folder.resolve("dump.gz"), Arrays.copyOf(gzip.toByteArray(), length));
            assertThat(outcomeOfReading(file, true))
                    .isEqualTo(outcomeOfReading(file, false))
                    .contains(length == gzip.size() ? "whole" : "offset");
            try (SnapshotStream abandoned = SnapshotStream.open(Source.of(file))) {
                abandoned.readAhead();
                assertThat(abandoned.readNBytes(5)).asString(US_ASCII).isEqualTo("REDIS");
            }
        }
    }

    private static String outcomeOfReading(Path file, boolean readsAhead) throws IOException {
        ByteArrayOutputStream read = new ByteArrayOutputStream();
        String ending = "whole";
        try (SnapshotStream stream = SnapshotStream.open(Source.of(file))) {
            read.write(stream.readNBytes(1000));
            if (readsAhead) {
                stream.readAhead();
            }
            stream.transferTo(read);
        } catch (RdbException e) {
            ending = e.getMessage();
        }
        return read.size() + " bytes, hash " + Arrays.hashCode(read.toByteArray()) + ", " + ending;
    }
}
