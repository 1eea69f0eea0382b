package io.rdbkit.converter;

import static io.rdbkit.converter.Snapshots.DEFAULTS;
import static io.rdbkit.converter.Snapshots.library;
import static io.rdbkit.converter.Snapshots.records;
import static io.rdbkit.converter.Snapshots.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.ModuleType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergerTest {
    @TempDir
    Path folder;

    private Path out() {
        return folder.resolve("out.rdb");
    }

    private ConversionReport merge(ConvertOptions options, RdbBuilder... inputs) throws IOException {
        return Merger.merge(
                Stream.of(inputs).map(Snapshots::source).toList(),
                Destination.of(out()).withOverwrite(true),
                options);
    }

    @ParameterizedTest
    @CsvSource({"FIRST,1", "FIRST,4", "LAST,4"})
    void keepsWhatAMapWould(DuplicatePolicy policy, int threads) throws IOException {
        Random random = new Random(threads);
        Map<String, String> expected = new HashMap<>();
        RdbBuilder[] inputs = new RdbBuilder[3];
        int total = 0;
        for (int i = 0; i < inputs.length; i++) {
            inputs[i] = RdbBuilder.redis(6 + 2 * i);
            for (int database = 0; database < 2; database++) {
                inputs[i].selectDb(database);
                for (int n = 0; n < 33_000; n++, total++) {
                    int key = random.nextInt(100_000);
                    // A number is the same name however it is stored.
                    (random.nextBoolean()
                                    ? inputs[i].key(0, key)
                                    : inputs[i].u8(0).intStr(key))
                            .str("value " + total);
                    expected.merge(
                            database + "/" + key, "value " + total, (a, b) -> policy == DuplicatePolicy.LAST ? b : a);
                }
            }
        }
        ConversionReport report = merge(DEFAULTS.withDuplicatePolicy(policy).withThreads(threads), inputs);
        List<String> found = records(out());
        found.sort(null);
        assertThat(found)
                .isEqualTo(expected.entrySet().stream()
                        .map(Object::toString)
                        .sorted()
                        .toList());
        assertThat(report.losses().get(0).count()).isEqualTo(total - expected.size());
    }

    @Test
    @Tag("server")
    void aServerLoadsInputsOfMixedVersions() throws IOException {
        List<Dump> dumps = Stream.of(
                        "redis-2.4/zipmap-edges", "redis-5.0/streams", "redis-7.2/functions", "valkey-8.0/scores")
                .map(Dumps::named)
                .toList();
        Merger.merge(dumps.stream().map(Dump::path).toList(), out(), DEFAULTS.withTarget(Target.parse("7.0")));
        try (RedisServer server = RedisServer.load("redis-7.0", out())) {
            server.assertHolds(Contents.of(dumps.stream()
                    .flatMap(dump -> dump.expected().orElseThrow().records().stream())
                    .toList()));
        }
    }

    @Test
    void theDefaultTargetIsTheNewestThatAnInputNeeds() throws IOException {
        assertThat(merge(DEFAULTS, RdbBuilder.redis(6), RdbBuilder.redis(9)).target())
                .hasToString("redis-7.0");
        RdbBuilder valkey8 = RdbBuilder.redis(11).aux("valkey-ver", "8.0.1");
        assertThat(merge(DEFAULTS, valkey8, RdbBuilder.redis(11)).target()).hasToString("valkey-8.0");
        assertThat(merge(DEFAULTS, valkey8, RdbBuilder.redis(12)).target()).hasToString("redis-7.4");
        assertThatThrownBy(() -> merge(DEFAULTS, RdbBuilder.valkey(80), RdbBuilder.redis(12)))
                .hasMessageContaining("--to");
    }

    @Test
    void aKeyThatIsLeftOutDisplacesNoOther() throws IOException {
        RdbBuilder emptySet = RdbBuilder.redis(6).key(2, "k").len(0);
        merge(DEFAULTS.withDuplicatePolicy(DuplicatePolicy.FIRST), emptySet, with(RdbBuilder.redis(9), "k", "v"));
        assertThat(records(out())).containsExactly("0/k=v");
    }

    @ParameterizedTest
    @CsvSource({"FIRST,one", "LAST,three"})
    @Tag("server")
    void differingLibrariesFollowThePolicy(DuplicatePolicy policy, String answer) throws IOException {
        RdbBuilder[] inputs = {
            library("lib", "f", "one"),
            library("lib", "f", "two"),
            library("lib", "f", "three"),
            library("lib", "f", "three")
        };
        assertThatThrownBy(() -> merge(DEFAULTS, inputs))
                .isInstanceOf(DataLossException.class)
                .hasMessageContaining("duplicate-functions");
        assertThat(folder).isEmptyDirectory();
        merge(DEFAULTS.withDuplicatePolicy(policy), inputs);
        try (RedisServer server = RedisServer.load("redis-7.0", out())) {
            assertThat(server.text("FCALL", "f", 0)).isEqualTo(answer);
        }
    }

    @ParameterizedTest
    @Tag("server")
    @CsvSource({"FIRST,one", "LAST,two"})
    void aFunctionInTwoLibrariesStopsUntilOneIsChosen(DuplicatePolicy policy, String answer) throws IOException {
        RdbBuilder[] inputs = {library("a", "f", "one"), library("b", "F", "two"), library("c", "g", "three")};
        assertThatThrownBy(() -> merge(DEFAULTS.withAllowedLosses(List.of(LossKind.values())), inputs))
                .isInstanceOf(DataLossException.class)
                .hasMessageContaining("duplicate-functions");
        assertThat(folder).isEmptyDirectory();
        assertThat(Snapshots.remarks(merge(DEFAULTS.withDuplicatePolicy(policy), inputs)))
                .containsExactly("function-clash");
        try (RedisServer server = RedisServer.load("redis-7.0", out())) {
            assertThat(server.text("FCALL", "f", 0)).isEqualTo(answer);
            assertThat(server.text("FCALL", "g", 0)).isEqualTo("three");
        }
    }

    private static RdbBuilder withModuleAux(String key, String state) {
        long id = ModuleType.of("scdtype00", 1).id();
        RdbBuilder file =
                RdbBuilder.redis(9).u8(247).len(id).u8(2, 1, 5).str("indexes").u8(0);
        return with(file, key, "v").u8(247).len(id).u8(2, 2, 5).str(state).u8(0);
    }

    @Test
    void moduleAuxIsWrittenOnceOnItsSideOfTheKeys() throws IOException {
        merge(DEFAULTS, withModuleAux("a", "same"), withModuleAux("b", "same"));
        assertThat(records(out())).containsExactly("MODULE_AUX", "0/a=v", "0/b=v", "MODULE_AUX");
        assertThatThrownBy(() -> merge(DEFAULTS, withModuleAux("a", "x"), withModuleAux("b", "y")))
                .hasMessageContaining("duplicate-module-aux (1 record)");
        merge(DEFAULTS.withDroppedModules(List.of("scdtype00")), withModuleAux("a", "x"), withModuleAux("b", "y"));
        assertThat(records(out())).containsExactly("0/a=v", "0/b=v");
    }

    @Test
    void keepsTheFirstInputsAuxAndEveryScript() throws IOException {
        merge(
                DEFAULTS,
                RdbBuilder.redis(9).aux("ctime", "1").aux("repl-id", "x").aux("lua", "a"),
                RdbBuilder.redis(9).aux("ctime", "2").aux("lua", "b"));
        assertThat(records(out())).containsExactly("ctime:1", "lua:a", "lua:b");
    }

    @Test
    void aSlotImportWouldHideAnotherInputsKeys() {
        RdbBuilder importing =
                RdbBuilder.valkey(80).u8(243).str("job").len(1).len(0).len(100);
        assertThatThrownBy(() -> merge(DEFAULTS, importing, RdbBuilder.valkey(80)))
                .hasMessageContaining("slot-imports");
    }

    @Test
    void takesAThousandInputs() throws IOException {
        RdbBuilder[] inputs = IntStream.range(0, 1000)
                .mapToObj(i -> with(RdbBuilder.redis(9), "shared", "v" + i, "k" + i, "v"))
                .toArray(RdbBuilder[]::new);
        merge(DEFAULTS.withDuplicatePolicy(DuplicatePolicy.LAST), inputs);
        assertThat(records(out())).hasSize(1001).contains("0/shared=v999");
    }

    @Test
    void anInputThatIsReplacedBetweenThePassesIsNoticed() throws IOException {
        Path first = Files.write(
                folder.resolve("a.rdb"), with(RdbBuilder.redis(9), "a", "v").end());
        Path second = Files.write(
                folder.resolve("b.rdb"), with(RdbBuilder.redis(9), "a", "v").end());
        Path newer = Files.write(
                folder.resolve("temp.rdb"), with(RdbBuilder.redis(9), "b", "v").end());
        AtomicInteger calls = new AtomicInteger();
        KeyFilter replacing =
                key -> calls.incrementAndGet() != 2 || newer.toFile().renameTo(second.toFile());
        ConvertOptions options = DEFAULTS.withFilter(replacing).withDuplicatePolicy(DuplicatePolicy.FIRST);
        assertThatThrownBy(() -> Merger.merge(List.of(first, second), out(), options))
                .hasMessageContaining("Changed while");
        assertThat(out()).doesNotExist();
    }
}
