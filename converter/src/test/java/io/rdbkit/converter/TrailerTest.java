package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What follows a snapshot is never dropped in silence. */
class TrailerTest {
    private static final byte[] SNAPSHOT =
            RdbBuilder.redis(10).selectDb(0).key(0, "k").str("v").end();

    @TempDir
    Path folder;

    private static byte[] followedBy(Object trailer) {
        return new RdbBuilder().raw(SNAPSHOT).raw(trailer).bytes();
    }

    @Test
    void paddingAndAnEndMarkAreOnlyMentioned() throws IOException {
        for (Object trailer : List.of(new byte[100_000], "0123456789abcdef0123456789abcdef01234567")) {
            Converted converted = Converted.of(followedBy(trailer), "7.0");
            assertThat(converted.bytes()).isEqualTo(SNAPSHOT);
            assertThat(converted.remarkIds()).containsExactly("padding");
        }
    }

    @Test
    void aSecondSnapshotOrABrokenCommandIsALoss() {
        assertThat(Converted.refusals(followedBy(SNAPSHOT), "7.0"))
                .isEqualTo(Map.of(LossKind.TRAILING_BYTES, (long) SNAPSHOT.length));
        assertThat(Converted.refusals(followedBy("#TS:1\r\n*2\r\n$6\r\nSELECT\r\n$1\r\n0\r\n*3\r\n$3\r\nSET"), "7.0"))
                .isEqualTo(Map.of(LossKind.LATER_COMMANDS, 1L));
    }

    static List<Dump> appendOnly() {
        return List.of(Dumps.appendOnlyFile(), Dumps.appendOnlyFolder());
    }

    @Tag("server")
    @ParameterizedTest
    @MethodSource("appendOnly")
    void laterWritesAreALossUnlessTheyAreCarriedOver(Dump dump) throws IOException {
        Path output = folder.resolve("appendonly.aof");
        DataLossException refusal = catchThrowableOfType(
                DataLossException.class, () -> Converter.convert(dump.path(), output, Converted.to("6.2")));
        assertThat(Converted.counts(refusal.losses())).isEqualTo(Map.of(LossKind.LATER_COMMANDS, 2L));
        assertThat(folder).isEmptyDirectory();

        Converter.convert(dump.path(), output, Converted.to("6.2").withCommandsKept(true));
        try (RedisServer server = RedisServer.load("redis-6.2", output, "appendfilename dump.rdb", "appendonly yes")) {
            server.assertHolds(dump);
        }
    }

    @Test
    void aConvertedFolderIsNoLongerABaseFile() throws IOException {
        Path output = folder.resolve("whole.rdb");
        Converter.convert(Dumps.appendOnlyFolder().path(), output, Converted.to("7.0", LossKind.LATER_COMMANDS));
        assertThat(Converter.dryRun(Source.of(output), Converted.to("7.0")).remarks())
                .isEmpty();
    }

    @Test
    void aBaseFileAloneIsWarnedOf() throws IOException {
        Path parts = Dumps.appendOnlyFolder().path();
        assertThat(Converted.of(Files.readAllBytes(parts.resolve("appendonly.aof.2.base.rdb")), "7.0")
                        .remarkIds())
                .contains("base-file-only");
        assertThat(Converter.dryRun(Source.of(parts), Converted.to("7.0")).remarks())
                .isEmpty();
    }

    @Test
    void commandsAreNotKeptBesideDataThatChanged() {
        ConvertOptions filtered = Converted.to("7.0").withCommandsKept(true).withFilter(KeyFilter.matching("a*"));
        assertThatThrownBy(() -> Converted.of(SNAPSHOT, filtered)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Converted.of(SNAPSHOT, Converted.to("3.2").withCommandsKept(true)))
                .isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void aStreamThatIsRefusedGetsNoEnd() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        byte[] large = RdbBuilder.redis(10).key(0, "k").str(new byte[3_000_000]).end();
        Source source = Converted.source(new RdbBuilder().raw(large).raw("junk").bytes());
        assertThatThrownBy(() -> Converter.convert(source, Destination.of(out, "pipe"), Converted.to("7.0")))
                .isInstanceOf(DataLossException.class);
        assertThatThrownBy(() -> Converted.of(out.toByteArray(), "7.0")).isInstanceOf(RdbException.class);
    }
}
