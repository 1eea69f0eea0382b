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
import io.rdbkit.converter.DestinationFolder;
import io.rdbkit.converter.DuplicatePolicy;
import io.rdbkit.converter.ExpiryPolicy;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Masking;
import io.rdbkit.converter.Merger;
import io.rdbkit.converter.OutputCheck;
import io.rdbkit.converter.SplitLayout;
import io.rdbkit.converter.SplitReport;
import io.rdbkit.converter.Splitter;
import io.rdbkit.converter.Target;
import io.rdbkit.converter.edit.Setting;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.ValueType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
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

    /** Options with one setting, and the dumps of {@link #SAMPLES} whose data it changes. */
    private record Case(ConvertOptions options, String changed) {}

    private static final List<String> SAMPLES = List.of(
            "redis-6.2/basic",
            "redis-7.0/streams",
            "redis-7.0/functions",
            "redis-7.4/field-ttl",
            "redis-8.8/vector-set",
            "keydb/member-expiry");

    /** A new setting does not compile until it has its cases here. */
    private static List<Case> casesOf(Setting setting) {
        Map<Bytes, Bytes> prefixes = Map.of(Bytes.of("s"), Bytes.of("renamed:"), Bytes.of("st"), Bytes.of(""));
        Masking masking = Masking.keyedWith(Bytes.of("secret"));
        return switch (setting) {
            case FILTER ->
                List.of(
                        new Case(
                                LOSSY.withFilter(KeyFilter.ofTypes(List.of(ValueType.HASH))
                                        .negate()),
                                "basic field-ttl vector-set member-expiry"),
                        new Case(LOSSY.withFilter(KeyFilter.noFunctions()), "functions"));
            case MOVED_DATABASES -> List.of(new Case(LOSSY.withMovedDatabases(Map.of(3, 7)), "basic"));
            case DROPPED_MODULES -> List.of(new Case(LOSSY.withDroppedModules(List.of("all")), "vector-set aux"));
            case DROPPED_MODULE_AUX -> List.of(new Case(LOSSY.withDroppedModuleAux(List.of("all")), "aux"));
            case EXPIRY_POLICY ->
                List.of(
                        new Case(LOSSY.withExpiryPolicy(ExpiryPolicy.strip()), "basic field-ttl member-expiry"),
                        new Case(
                                LOSSY.withExpiryPolicy(
                                        ExpiryPolicy.dropExpiredAt(Instant.parse("2100-01-01T00:00:00.005Z"))),
                                "basic field-ttl member-expiry"),
                        new Case(
                                LOSSY.withExpiryPolicy(ExpiryPolicy.shiftTo(Instant.parse("2050-01-01T00:00:00Z"))),
                                "basic field-ttl member-expiry"));
            case RENAMED_PREFIXES ->
                List.of(new Case(LOSSY.withRenamedPrefixes(prefixes), "basic streams member-expiry"));
            case RENAMED_PREFIXES_BY_INPUT ->
                List.of(new Case(LOSSY.withRenamedPrefixesByInput(List.of(prefixes)), "basic streams member-expiry"));
            case MASKING ->
                List.of(
                        new Case(
                                LOSSY.withMasking(masking.withKeys(List.of(Bytes.of("[^v]*")))),
                                "basic streams functions field-ttl vector-set member-expiry"),
                        new Case(
                                LOSSY.withMasking(masking.withFields(List.of(Bytes.of("*")))),
                                "basic streams field-ttl vector-set member-expiry"));
            case SCRUBS -> List.of(new Case(LOSSY.withScrubbing(true), "streams"));
            case TRANSFORM ->
                List.of(new Case(
                        LOSSY.withTransform(key -> {
                            if (key.type() == ValueType.HASH) {
                                key.replaceValue().writeSet(key.readHash().keySet());
                            }
                        }),
                        "basic field-ttl vector-set member-expiry"));
            // These change no data by themselves, or do so only by the losses that the other tests cover.
            case USES_LZF -> List.of(new Case(LOSSY.withLzf(false), ""));
            case TARGET, ALLOWED_LOSSES, KEEPS_COMMANDS, DUPLICATE_POLICY, STOPS_AT_OWN_REPEATS, CHECK, THREADS ->
                List.of();
        };
    }

    @ParameterizedTest
    @EnumSource
    void allowsForEachOptionAndNoticesWhereItWasNotApplied(Setting setting) throws IOException {
        Map<String, Path> inputs = new LinkedHashMap<>();
        SAMPLES.forEach(name -> inputs.put(
                name.substring(name.indexOf('/') + 1), Dumps.named(name).path()));
        inputs.put(
                "aux",
                Files.write(
                        folder.resolve("aux.rdb"),
                        withAux(RdbBuilder.redis(10).aux("ctime", "1"), 1, "state")
                                .end()));
        for (Case each : casesOf(setting)) {
            List<String> caught = new ArrayList<>();
            for (Map.Entry<String, Path> input : inputs.entrySet()) {
                convert(input.getValue(), each.options);
                if (catches(input.getValue(), LOSSY, each.options)) {
                    caught.add(input.getKey());
                }
            }
            assertThat(String.join(" ", caught)).isEqualTo(each.changed);
        }
    }

    private boolean catches(Path input, ConvertOptions used, ConvertOptions claimed) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ConversionReport report = Converter.convert(Source.of(input), Destination.of(bytes, "output"), used);
        try {
            checkOf(claimed, input).check(Files.write(folder.resolve("wrong.rdb"), bytes.toByteArray()), report);
            return false;
        } catch (WrongOutputException e) {
            return true;
        }
    }

    private static OutputCheck checkOf(ConvertOptions options, Path... inputs) {
        return ConversionCheck.addTo(options, Stream.of(inputs).map(Source::of).toList())
                .check()
                .orElseThrow();
    }

    private static RdbBuilder withAux(RdbBuilder file, int phase, String state) {
        return file.u8(247)
                .len(ModuleType.of("scdtype00", 1).id())
                .u8(2, phase, 5)
                .str(state)
                .u8(0);
    }

    @Test
    void passesEveryDumpMaskedRenamedAndSplit() throws IOException {
        ConvertOptions options = LOSSY.withMasking(Masking.randomlyKeyed().withKeys(List.of(Bytes.of("*"))))
                .withDroppedModules(List.of("all"))
                .withFilter(KeyFilter.ofTypes(List.of(ValueType.CRON)).negate())
                .withRenamedPrefixes(Map.of(Bytes.of(""), Bytes.of("x:")));
        for (Dump dump : Dumps.sound()) {
            assertThat(convert(dump.path(), options).losses())
                    .noneMatch(loss -> loss.kind().isDuplicate());
        }
        BitSet some = new BitSet();
        some.set(0, 9000);
        Source input = Source.of(Dumps.named("redis-6.2/basic").path());
        for (SplitLayout layout : List.of(SplitLayout.databases(), SplitLayout.slots(List.of(some)))) {
            DestinationFolder parts = DestinationFolder.of(Files.createTempDirectory(folder, "parts"));
            assertThat(Splitter.split(input, parts, layout, ConversionCheck.addTo(options, input))
                            .total()
                            .keysWritten())
                    .isPositive();
        }
    }

    @Test
    void aMergeMustKeepTheRightOneOfEachName() throws IOException {
        Path[] inputs = new Path[2];
        for (int i = 0; i < 2; i++) {
            RdbBuilder file = withAux(file(10), 1, "same").u8(245).str(Faults.LIBRARY + " -- " + i);
            inputs[i] = Files.write(
                    folder.resolve(i + ".rdb"),
                    withAux(file.key(0, "k").str("v" + i).key(0, "own" + i).str("v"), 2, "state" + i)
                            .end());
        }
        Path output = folder.resolve("merged.rdb");
        ConvertOptions last = LOSSY.withDuplicatePolicy(DuplicatePolicy.LAST);
        ConversionReport report = Merger.merge(List.of(inputs), output, last.withCheck(checkOf(last, inputs)));

        OutputCheck first = checkOf(LOSSY.withDuplicatePolicy(DuplicatePolicy.FIRST), inputs);
        assertThat(differences(() -> first.check(output, report)))
                .containsExactly("CHANGED lib", "CHANGED k", "CHANGED scdtype00");
        assertThat(differences(() -> checkOf(last, inputs).check(inputs[1], report)))
                .containsExactly("REMOVED own0");
    }

    @Test
    void aMergeMustNotKeepBothOfAModulesRecords() throws IOException {
        Path[] inputs = new Path[2];
        for (int i = 0; i < 2; i++) {
            inputs[i] = Files.write(
                    folder.resolve(i + ".rdb"),
                    withAux(file(10), 1, "state" + i).end());
        }
        ConvertOptions first = LOSSY.withDuplicatePolicy(DuplicatePolicy.FIRST);
        ConversionReport report = Merger.merge(List.of(inputs), folder.resolve("merged.rdb"), first);
        Path both = Files.write(
                folder.resolve("both.rdb"),
                withAux(withAux(file(10), 1, "state0"), 1, "state1").end());
        assertThatThrownBy(() -> checkOf(first, inputs).check(both, report))
                .hasMessageContainingAll("scdtype00", "a repeat");
    }

    @Test
    void aSplitMustPutEachKeyInItsPartAndEachLibraryInAll() throws IOException {
        // The slot of b is in the lower half, and that of a in the upper.
        Path input = Files.write(
                folder.resolve("in.rdb"),
                file(10).u8(245)
                        .str(Faults.LIBRARY)
                        .key(0, "a")
                        .str("v")
                        .key(0, "b")
                        .str("v")
                        .end());
        OutputCheck check = checkOf(LOSSY, input);
        SplitReport report =
                Splitter.split(input, folder.resolve("parts"), SplitLayout.shards(2), LOSSY.withCheck(check));
        Path lower = folder.resolve("parts/shard-0.rdb");
        Path upper = folder.resolve("parts/shard-1.rdb");

        assertThat(differences(() -> check.checkParts(List.of(upper, lower), report)))
                .containsExactly("REMOVED a", "REMOVED b", "ADDED a", "ADDED b");
        assertThat(differences(() -> check.checkParts(List.of(lower, input), report)))
                .containsExactly("ADDED b");
        Path bare = Files.write(
                folder.resolve("bare.rdb"), file(10).key(0, "a").str("v").end());
        assertThat(differences(() -> check.checkParts(List.of(lower, bare), report)))
                .containsExactly("REMOVED lib");
    }

    private static Stream<String> differences(ThrowableAssert.ThrowingCallable check) {
        return catchThrowableOfType(WrongOutputException.class, check).differences().stream()
                .map(found -> found.kind() + " " + found.name());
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
    @Tag("server")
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
