package io.rdbkit.inspector;

import static io.rdbkit.inspector.Faults.file;
import static io.rdbkit.inspector.Faults.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.ExpiryPolicy;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.OutputCheck;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConversionCheckTest {
    private static final ConvertOptions LOSSY = ConvertOptions.defaults().withAllowedLosses(List.of(LossKind.values()));

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"redis-2.6", "redis-6.2", "redis-7.4", "redis-8.8", "valkey-9", "keydb"})
    void passesEveryDumpWithItsLosses(String target) throws IOException {
        for (Dump dump : Dumps.sound()) {
            assertThat(convert(dump.path(), LOSSY.withTarget(Target.parse(target)))
                            .target())
                    .isEqualTo(Target.parse(target));
        }
    }

    static Stream<ConvertOptions> reshapings() {
        return Stream.of(
                LOSSY.withFilter(KeyFilter.matching("*s*").and(KeyFilter.inDatabases(List.of(0, 1)))),
                LOSSY.withMovedDatabases(Map.of(0, 7, 1, 0)).withLzf(false),
                LOSSY.withDroppedModules(List.of("all")),
                LOSSY.withExpiryPolicy(ExpiryPolicy.strip()),
                LOSSY.withExpiryPolicy(ExpiryPolicy.dropExpiredAt(Instant.parse("2100-01-01T00:00:00.005Z"))),
                LOSSY.withExpiryPolicy(ExpiryPolicy.shiftTo(Instant.parse("2050-01-01T00:00:00Z"))));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("reshapings")
    void allowsForEachOptionAndOnlyIfItWasGiven(ConvertOptions options) throws IOException {
        int caught = 0;
        for (String name : List.of(
                "redis-6.2/basic",
                "redis-7.0/functions",
                "redis-7.4/field-ttl",
                "redis-8.8/vector-set",
                "keydb/member-expiry")) {
            Source input = Source.of(Dumps.named(name).path());
            convert(Dumps.named(name).path(), options);
            // Without the option the conversion keeps too much, which a check that knows the option must notice.
            OutputCheck check = ConversionCheck.addTo(options, input).check().orElseThrow();
            try {
                Converter.convert(
                        Dumps.named(name).path(),
                        folder.resolve(caught + name.replace('/', '-')),
                        LOSSY.withCheck(check));
            } catch (WrongOutputException e) {
                caught++;
            }
        }
        assertThat(caught).isPositive();
    }

    @Test
    void checksKeptCommandsAndDroppedOnes() throws IOException {
        assertThat(convert(
                                Dumps.appendOnlyFolder().path(),
                                ConvertOptions.defaults().withCommandsKept(true))
                        .losses())
                .isEmpty();
        assertThat(convert(Dumps.appendOnlyFile().path(), LOSSY).losses()).hasSize(1);
    }

    @Test
    void catchesAWrongOutputAndLeavesNoFile() throws IOException {
        Path input = Files.write(
                folder.resolve("in.rdb"),
                Faults.stream().len(0).key(5, "z").len(1).str("a").f64(1).end());
        // Streams may be lost, but this target holds them.
        byte[] wrong =
                file(10).key(5, "z").len(1).str("a").f64(Math.nextUp(1.0)).end();

        WrongOutputException failure =
                catchThrowableOfType(WrongOutputException.class, () -> convertWrongly(input, wrong));

        assertThat(failure.differences().stream().map(found -> found.kind() + " " + found.name()))
                .containsExactly("REMOVED k", "CHANGED z");
        assertThatThrownBy(
                        () -> convertWrongly(input, key(2).len(2).str("a", "a").end()))
                .isInstanceOf(RdbException.class)
                .hasMessageContainingAll("the converted output", "each member once");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).containsExactly(input);
        }
    }

    @Test
    void aWrongStreamLengthIsPutRightForAServerThatRefusesIt() throws IOException {
        Path input = Files.write(
                folder.resolve("in.rdb"),
                Faults.node(key(15).len(1)).u8(2, 5, 0, 0).end());
        Path output = folder.resolve("new.rdb");
        ConvertOptions options = ConvertOptions.defaults().withTarget(Target.parse("redis-8.8"));

        Converter.convert(input, output, ConversionCheck.addTo(options, Source.of(input)));

        assertThat(Verifier.verify(Source.of(output), VerifyOptions.defaults()).warnings())
                .isEmpty();
        if (Servers.isPresent("redis-8.8")) {
            try (RedisServer server = RedisServer.load("redis-8.8", output)) {
                assertThat(server.jedis().xlen("k")).isEqualTo(1);
            }
        }
    }

    @Test
    void blamesTheInputForDamageThatWasCopied() throws IOException {
        Path input = Files.write(
                folder.resolve("in.rdb"), key(2).len(2).str("a", "a").end());
        assertThatThrownBy(() -> convert(input, LOSSY)).hasMessageContaining("in.rdb, offset 17");
    }

    private void convertWrongly(Path input, byte[] wrong) throws IOException {
        OutputCheck check =
                ConversionCheck.addTo(LOSSY, Source.of(input)).check().orElseThrow();
        Converter.convert(
                input,
                folder.resolve("out.rdb"),
                LOSSY.withCheck((output, report) -> check.check(Files.write(output, wrong), report)));
    }

    private ConversionReport convert(Path input, ConvertOptions options) throws IOException {
        Path output = folder.resolve("out.rdb");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(); // Spares each of the many outputs its fsync.
        ConversionReport report = Converter.convert(Source.of(input), Destination.of(bytes, "output"), options);
        OutputCheck check =
                ConversionCheck.addTo(options, Source.of(input)).check().orElseThrow();
        try {
            check.check(Files.write(output, bytes.toByteArray()), report);
            return report;
        } catch (WrongOutputException e) {
            throw new AssertionError(input + ": " + e.differences(), e);
        } finally {
            Files.deleteIfExists(output);
        }
    }
}
