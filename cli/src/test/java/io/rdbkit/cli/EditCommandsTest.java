package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConvertFlags;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class EditCommandsTest {
    @TempDir
    Path folder;

    private Path dump;

    @BeforeEach
    void writeDump() throws IOException {
        dump = Files.write(
                folder.resolve("dump.rdb"),
                RdbBuilder.redis(10)
                        .u8(245)
                        .str("#!lua name=lib\nredis.register_function('f', function() end)")
                        .key(4, "user:1")
                        .len(2)
                        .str("email", "ann@example.com", "plan", "gold")
                        .expiresAtMillis(4102444800000L)
                        .key(0, "session:1")
                        .str("Token12345")
                        .end());
    }

    private static String contents(Path file) {
        return Run.of("export", file).exits(0).out();
    }

    @Test
    void everyFlagOfTheLibraryIsOneOfBatch() {
        CommandLine.Model.CommandSpec batch = new CommandLine(new BatchCommand()).getCommandSpec();
        ConvertFlags.syntax().forEach((flag, syntax) -> {
            CommandLine.Model.OptionSpec option = batch.findOption(flag);
            assertThat(option).as(flag).isNotNull();
            assertThat(option.splitRegex().equals(",")).as(flag).isEqualTo(syntax.endsWith(",..."));
        });
    }

    @Test
    void theSameSecretGivesTheSameMasksAndARandomOneDoesNot() throws IOException {
        Path unix = Files.writeString(folder.resolve("unix"), "a long secret\n");
        Path windows = Files.writeString(folder.resolve("windows"), "\uFEFFa long secret\r\n");
        List<String> outputs = new ArrayList<>();
        for (String secret : List.of("--mask-secret-file=" + unix, "--mask-secret-file=" + windows, "--scrub")) {
            Path out = folder.resolve(outputs.size() + ".rdb");
            Run.of(
                            "convert",
                            dump,
                            out,
                            "--mask",
                            "session:*",
                            "--mask-field",
                            "email",
                            "--rename",
                            "session:=s:",
                            "--check",
                            secret)
                    .exits(0);
            outputs.add(contents(out));
        }
        assertThat(outputs.get(0))
                .contains("\"s:1\"", "gold")
                .doesNotContain("ann@", "Token")
                .isEqualTo(outputs.get(1))
                .isNotEqualTo(outputs.get(2));
        Path empty = Files.writeString(folder.resolve("empty"), "\n");
        assertThat(Run.of("convert", dump, "--dry-run", "--mask", "*", "--mask-secret-file", empty)
                        .exits(2)
                        .err())
                .contains("empty");
    }

    @Test
    void theNewFiltersPickKeysAndFunctions() throws IOException {
        Path out = folder.resolve("out.rdb");
        Run.of("convert", dump, out, "--expiring", "no", "--no-functions", "--to", "6.2", "--check")
                .exits(0);
        assertThat(contents(out)).contains("user:1").doesNotContain("session:1", "lib");
        Run.of("diff", dump, out, "--expiring", "no").exits(0);

        Run.of("convert", dump, out, "-f", "--no-functions").exits(0);
        Run.of("diff", dump, out).exits(1);
        Run.of("diff", dump, out, "--no-functions").exits(0);

        Path list = Files.writeString(folder.resolve("keys.txt"), "key\nsession:1\n");
        assertThat(Run.of("convert", dump, out, "-f", "--keys-from", list, "--sample", "100 %")
                        .exits(0)
                        .err())
                .contains("1 key of 2", "No key matched 1 name", "line 1.");
        assertThat(Run.of("convert", dump, "--dry-run", "--keys-from", Files.writeString(list, ""))
                        .exits(0)
                        .err())
                .contains("names no key");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--sample=0.5",
                "--sample=101%",
                "--expiring=soon",
                "--rename=a",
                "--rename=a=b=c",
                "--mask-secret-file=x"
            })
    void aValueThatCouldBeMisreadIsRefused(String flag) {
        assertThat(Run.of("convert", dump, "--dry-run", flag).exits(2).err())
                .contains(flag.substring(0, flag.indexOf('=')));
    }

    @Test
    void splitAndMergeCheckWhatTheyWrite() {
        Path parts = folder.resolve("parts");
        assertThat(Run.of("split", dump, parts, "--shards", 3, "--rename", "=x:", "--check", "--json")
                        .exits(0)
                        .out())
                .contains("\"checked\": true");
        Path both = folder.resolve("both.rdb");
        assertThat(Run.of("merge", dump, dump, "-o", both, "--rename-each", "=eu:", "--rename-each", "=", "--check")
                        .exits(0)
                        .err())
                .contains("Wrote and checked", "4 keys");
        assertThat(contents(both)).contains("\"eu:user:1\"", "\"user:1\"");
    }

    @Test
    void fiveThousandPatternsAreAFilterLikeAnyOther() {
        Stream<Object> patterns =
                IntStream.range(0, 5000).boxed().flatMap(i -> Stream.of("--match", "user:" + i + "*"));
        assertThat(Run.of(Stream.concat(Stream.of("export", dump, "--format", "keys"), patterns)
                                .toArray())
                        .exits(0)
                        .out())
                .isEqualTo("user:1\n");
    }

    @Test
    @Tag("process")
    void manyPartsOrLibrariesWorkOrAreRefusedWithTheCauseInASmallHeap() throws IOException, InterruptedException {
        RdbBuilder databases = RdbBuilder.redis(10);
        RdbBuilder libraries = RdbBuilder.redis(10);
        for (int i = 0; i < 100_000; i++) {
            databases.selectDb(i).key(0, "k").str("v");
            libraries.u8(245).str("#!other name=" + "n".repeat(300) + i + "\n");
        }
        List<ChildJvm.Outcome> outcomes = ChildJvm.runAll(
                List.of(),
                List.of(
                        List.of(
                                "split",
                                dump.toString(),
                                folder.resolve("parts").toString(),
                                "--shards",
                                "20",
                                "--compress",
                                "xz"),
                        List.of(
                                "split",
                                Files.write(folder.resolve("d.rdb"), databases.end())
                                        .toString(),
                                "--by-db",
                                "--dry-run"),
                        List.of(
                                "merge",
                                Files.write(folder.resolve("l.rdb"), libraries.end())
                                        .toString(),
                                "--to",
                                "valkey-8",
                                "--dry-run")),
                folder);
        assertThat(outcomes).extracting(ChildJvm.Outcome::exitCode).containsExactly(0, 2, 3);
        assertThat(outcomes.get(1).err()).contains("databases", "--db");
        assertThat(outcomes.get(2).err()).contains("libraries", "--no-functions");
    }

    @Test
    void slotsAreThoseOfTheNewNames() {
        // A hash tag of "a" is in slot 15495.
        Run renamed = Run.of("export", dump, "--format", "keys", "--rename", "user={a}", "--slots", "15495");
        assertThat(renamed.exits(0).out()).isEqualTo("{a}:1\n");
        Run.of("merge", dump, "--dry-run", "--rename-each", "=x", "--slots", "1")
                .exits(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"first", "last"})
    void theCheckFollowsTheChoiceAmongLibrariesThatClash(String policy) throws IOException {
        String register = "\nredis.register_function('%s', function() end)";
        Path other = Files.write(
                folder.resolve("other.rdb"),
                RdbBuilder.redis(10)
                        .u8(245)
                        .str("#!lua name=both" + register.formatted("f") + register.formatted("g"))
                        .u8(245)
                        .str("#!lua name=last" + register.formatted("h"))
                        .end());
        Path out = folder.resolve("out.rdb");
        Run.of("merge", dump, other, "-o", out).exits(4);
        Run.of("merge", dump, other, "-o", out, "--on-duplicate", policy, "--check")
                .exits(0);
        assertThat(contents(out))
                .contains("name=last", policy.equals("first") ? "name=lib" : "name=both")
                .doesNotContain(policy.equals("first") ? "name=both" : "name=lib");
    }

    @Test
    void aMaskedValueIsReportedAsItWasInTheInput() throws IOException {
        Path old = Files.write(
                folder.resolve("old.rdb"),
                RdbBuilder.redis(6).key(4, "h").len(1).str("f", "v").end());
        assertThat(Run.of("convert", old, "--dry-run", "--to", "2.8", "--mask", "*")
                        .exits(0)
                        .out())
                .contains("hashtable -> ziplist")
                .doesNotContain("listpack");

        Path damaged = Files.write(
                folder.resolve("nan.rdb"),
                RdbBuilder.redis(6).key(3, "z").len(1).str("m").u8(253).end());
        assertThat(Run.of("convert", damaged, "--dry-run", "--mask", "*")
                        .exits(3)
                        .err())
                .contains("nan.rdb, offset 9", "key \"z\"");
    }
}
