package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Has real servers judge what rdbkit vouches for. Set rdbkit.oddKeyspaces for a longer run. */
@Tag("server")
class LoadsInItsTargetTest {
    private static final int COUNT = Integer.getInteger("rdbkit.oddKeyspaces", 60);

    @TempDir
    Path folder;

    static List<String> servers() {
        return Servers.all();
    }

    @ParameterizedTest
    @MethodSource("servers")
    void whateverIsWrittenFromAnOddKeyspaceLoads(String server) throws IOException {
        int writtenCount = 0;
        int firstSeed = 100_000 * servers().indexOf(server);
        try (Reloader judge = new Reloader(server)) {
            for (int seed = firstSeed; seed < firstSeed + COUNT; seed++) {
                Path input = Files.write(folder.resolve("odd.rdb"), OddKeyspace.make(seed));
                try {
                    writtenCount += convertsAndLoads(input, server, judge) ? 1 : 0;
                } catch (IOException | RuntimeException | AssertionError e) {
                    throw new AssertionError("seed " + seed + ": " + e, e);
                }
            }
        }
        assertThat(writtenCount).isBetween(COUNT * 2 / 3, COUNT - 1);
    }

    /** Returns false if the conversion refuses the input, which it may do only for a score of NaN. */
    private boolean convertsAndLoads(Path input, String server, Reloader judge) throws IOException {
        ConvertOptions options = to(server).withAllowedLosses(List.of(LossKind.values()));
        ConversionReport report;
        try {
            report = Converter.convert(input, output(), options);
        } catch (RdbException e) {
            assertThat(e.found()).isEqualTo("NaN");
            assertThatThrownBy(() -> Verifier.verify(input, VerifyOptions.defaults()))
                    .hasMessageEndingWith("NaN");
            return false;
        }
        assertThat(judge.load(folder.resolve("output.rdb"))).isEqualTo(report.keysWritten());
        judge.readValues();
        Converter.convert(input, output(), ConversionCheck.addTo(options, Source.of(input)));

        ServerFit fit = ServerFitTest.fit(SnapshotInfoTest.read(input), server);
        assertThat(fit.losses())
                .usingRecursiveFieldByFieldElementComparatorOnFields("kind", "count", "samples")
                .isEqualTo(report.losses());
        if (fit.verdict() == ServerFit.Verdict.YES) {
            assertThat(judge.load(input)).isEqualTo(report.keysWritten());
        }
        return true;
    }

    @ParameterizedTest
    @MethodSource("servers")
    void eachDumpThatIsSaidToLoseNothingConvertsAndLoads(String server) throws IOException {
        int loadedCount = 0;
        try (Reloader judge = new Reloader(server)) {
            for (Dump dump : Boolean.getBoolean("rdbkit.allDumps") ? Dumps.sound() : Dumps.committed()) {
                SnapshotInfo info = SnapshotInfoTest.read(dump.path());
                ServerFit fit = ServerFitTest.fit(info, server);
                if (fit.losses().isEmpty() && fit.conversionNeeds().isEmpty()) {
                    ConversionReport report = Converter.convert(dump.path(), output(), to(server));
                    long expiredCount = info.expiredNow().keyCount();
                    assertThatCode(() -> assertThat(judge.load(folder.resolve("output.rdb")))
                                    .isBetween(report.keysWritten() - expiredCount, report.keysWritten()))
                            .as(dump.name())
                            .doesNotThrowAnyException();
                    loadedCount++;
                }
            }
        }
        assertThat(loadedCount).isGreaterThan(Dumps.committed().size() / 2);
    }

    private static ConvertOptions to(String server) {
        return ConvertOptions.defaults().withTarget(Target.parse(server));
    }

    private Path output() throws IOException {
        Files.deleteIfExists(folder.resolve("output.rdb"));
        return folder.resolve("output.rdb");
    }
}
