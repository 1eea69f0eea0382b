package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SplitAndMergeTest {
    private static final Path BASIC = Dumps.named("redis-7.0/basic").path();

    @TempDir
    Path folder;

    static List<Dump> dumps() {
        return Dumps.sound();
    }

    @ParameterizedTest
    @MethodSource("dumps")
    void splitThenMergeGivesAnEmptyDiff(Dump dump) throws IOException {
        // Only KeyDB has a place for its members' expiries.
        List<String> target = dump.origin().equals("keydb") ? List.of("--to", "keydb") : List.of();
        Path shards = folder.resolve("shards");
        Run split = run(target, "split", dump.path(), shards, "--shards", 3);
        if (hasOnlyDatabaseZero(dump)) {
            split.exits(0);
            assertMergesBack(dump, shards, target);
        } else {
            assertThat(split.exits(4).err()).contains("--allow-loss databases");
            assertThat(folder).isEmptyDirectory();
            run(target, "split", dump.path(), shards, "--by-db").exits(0);
            assertMergesBack(dump, shards, target);
        }
    }

    private static boolean hasOnlyDatabaseZero(Dump dump) throws IOException {
        try (RdbReader reader = RdbReader.open(Source.of(dump.path()))) {
            while (reader.nextKey()) {
                if (reader.database() != 0) {
                    return false;
                }
            }
            return true;
        }
    }

    private void assertMergesBack(Dump dump, Path parts, List<String> target) throws IOException {
        Path merged = folder.resolve("merged.rdb");
        List<Object> rest = new ArrayList<>(target);
        try (Stream<Path> files = Files.list(parts)) {
            rest.addAll(files.sorted().toList());
        }
        run(rest, "merge", "-o", merged).exits(0);
        Run diff = Run.of("diff", dump.path(), merged);
        assertThat(diff.exitCode()).as(diff.out() + diff.err()).isZero();
    }

    private static Run run(List<?> last, Object... first) {
        return Run.of(Stream.concat(Stream.of(first), last.stream()).toArray());
    }

    @Test
    void reportsEachPartAndWritesNothingInADryRun() {
        Run run = Run.of("split", BASIC, folder.resolve("parts"), "--by-db", "--dry-run", "--json")
                .exits(0);
        assertThat(run.out().replaceAll("\\s", ""))
                .contains(
                        "\"file\":\"db-0.rdb\",\"database\":0,\"keys\":15,",
                        "\"file\":\"db-15.rdb\",\"database\":15,\"keys\":4,");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void rangesMayBeJoinedAndMustCoverEveryKey() {
        assertThat(Run.of("split", BASIC, "--db", 0, "--ranges", "0-99+500,100-499+501-16383", "--dry-run")
                        .exits(0)
                        .out())
                .contains("0-99,500", "100-499,501-16383");
        assertThat(Run.of("split", BASIC, folder, "--db", 0, "--ranges", "0-99")
                        .exits(4)
                        .err())
                .contains("--allow-loss unowned-slots");
        assertThat(Run.of("split", BASIC, folder, "--ranges", "0-99,99-16383")
                        .exits(2)
                        .err())
                .contains("slot 99");
        Run.of("split", BASIC, folder).exits(2);
        Run.of("split", BASIC, folder, "--shards", 2, "--by-db").exits(2);
        Run.of("split", BASIC, folder, "--shards", 0).exits(2);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void warnsOfPartsLeftByAnEarlierSplit() {
        Run.of("split", BASIC, folder, "--db", 0, "--shards", 3).exits(0);
        Run.of("split", BASIC, folder, "--db", 0, "--shards", 2).exits(2);
        assertThat(Run.of("split", BASIC, folder, "--db", 0, "--shards", 2, "--force")
                        .exits(0)
                        .err())
                .contains("no part of this split: shard-2.rdb.");
        assertThat(folder.toFile().list()).hasSize(3);
    }

    @Test
    void onlyOnDuplicateAllowsARepeatedKey() {
        Path out = folder.resolve("out.rdb");
        assertThat(Run.of("merge", BASIC, BASIC, "-o", out, "--allow-loss", "all")
                        .exits(4)
                        .err())
                .contains("duplicate-keys (20 keys)", "--on-duplicate first")
                .doesNotContain("--allow-loss");
        Run.of("merge", BASIC, BASIC, "--dry-run").exits(4);
        Run.of("merge", BASIC, BASIC, "-o", out, "--on-duplicate", "both").exits(2);
        assertThat(folder).isEmptyDirectory();
        Run.of("merge", BASIC, BASIC, "-o", out, "--on-duplicate", "LAST").exits(0);
        Run.of("diff", BASIC, out).exits(0);
    }

    @Test
    void mergesFromAPipeToAPipe() throws IOException {
        byte[] piped = Files.readAllBytes(BASIC);
        Run merge = Run.withInput(piped, "merge", BASIC, "-", "-o", "-", "--on-duplicate", "last")
                .exits(0);
        Run.withInput(merge.output().toByteArray(), "diff", BASIC, "-").exits(0);
        Run refused = Run.withInput(piped, "merge", BASIC, "-", "-o", "-").exits(4);
        Run.withInput(refused.output().toByteArray(), "verify", "-").exits(3);
        Run.withInput(piped, "merge", "-", "-", "-o", "-").exits(2);
    }

    @Test
    @Tag("server")
    void joinedDatabasesStopEveryCommandOrFollowThePolicy() throws IOException {
        Path in = Files.createDirectory(folder.resolve("in"));
        Path dump = Files.write(
                in.resolve("dump.rdb"),
                RdbBuilder.redis(9)
                        .selectDb(0)
                        .key(0, "k")
                        .str("zero")
                        .selectDb(1)
                        .key(0, "k")
                        .str("one")
                        .end());
        Path out = folder.resolve("out.rdb");
        Map<Path, List<Object>> commands = Map.of(
                out,
                List.of("convert", dump, out),
                folder.resolve("parts/shard-0.rdb"),
                List.of("split", dump, folder.resolve("parts"), "--shards", 1),
                folder.resolve("all/dump.rdb"),
                List.of("batch", in, folder.resolve("all")));
        commands.forEach((output, command) -> {
            assertThat(run(List.of("--move-db", "1:0"), command.toArray())
                            .exits(4)
                            .err())
                    .contains("duplicate-keys", "\"k\"");
            assertThat(output).doesNotExist();
            run(List.of("--move-db", "1:0", "--on-duplicate", "last"), command.toArray())
                    .exits(0);
            try (RedisServer server = RedisServer.load("redis-7.0", output)) {
                assertThat(server.text("GET", "k")).isEqualTo("one");
            }
        });
        Run.of("convert", dump, "--move-db", "1:0", "--dry-run").exits(4);
        Run.of("convert", dump, "--move-db", "1:0,0:1", "--dry-run").exits(0);
        Run.of("convert", dump, "--move-db", "1:5,0:5", "--dry-run").exits(4);
        assertThat(Run.of("convert", dump, out, "-f", "--move-db", "1:0", "--on-duplicate", "first", "--check")
                        .exits(0)
                        .err())
                .contains("Wrote and checked");
    }

    @Test
    @Tag("process")
    void tooManyDatabasesForTheHeapAreRefusedWithTheCause() throws IOException, InterruptedException {
        RdbBuilder file = RdbBuilder.redis(9);
        for (int database = 0; database < 100_000; database++) {
            file.selectDb(database).key(0, "k").str("v");
        }
        Path input = Files.write(folder.resolve("many.rdb"), file.end());
        Path parts = folder.resolve("parts");
        Path errors = folder.resolve("errors");
        ProcessBuilder split =
                ChildJvm.of(List.of(), Main.class, List.of("split", input.toString(), parts.toString(), "--by-db"));

        assertThat(ChildJvm.exitCode(split.redirectError(errors.toFile()).start()))
                .isEqualTo(2);
        assertThat(errors).content().contains("databases", "--db");
        assertThat(parts).doesNotExist();
    }
}
