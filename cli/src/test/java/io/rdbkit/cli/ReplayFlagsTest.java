package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayFlagsTest {
    private static final String COMMANDS =
            Logs.of("#TS:1700000000", "SET later needle", "#TS:1700000060", "FLUSHALL", "SET last 1");

    @TempDir
    Path folder;

    private Path log;
    private Path out;

    @BeforeEach
    void writeLog() throws IOException {
        log = Logs.folder(folder.resolve("log"), Logs.base(), COMMANDS);
        out = folder.resolve("out.rdb");
    }

    private List<String> keys(Object... flags) {
        Object[] arguments = Stream.concat(Stream.of("export", log, "--format", "keys"), Stream.of(flags))
                .toArray();
        return Run.of(arguments).exits(0).out().lines().toList();
    }

    @Test
    void eachFlagAsksForAReplay() {
        assertThat(keys("--replay")).containsExactly("last");
        assertThat(keys("--until", "2023-11-14T22:13:30Z")).containsExactly("base", "later");
        assertThat(keys("--stop-before", 2)).containsExactly("base", "later");
        assertThat(keys("--skip-command", "flushall,1")).containsExactly("base", "last");
    }

    @Test
    void everyCommandThatReadsASnapshotReadsTheResult() {
        String undo = "--skip-command=FLUSHALL";
        assertThat(Run.of("convert", log, out, undo, "--to", "6.2", "--check")
                        .exits(0)
                        .err())
                .containsOnlyOnce("replayed 2 commands")
                .contains("skipped 1 FLUSHALL, at command 2");
        Run.of("diff", log, out, undo).exits(0);
        Run.of("diff", out, log, undo).exits(0);
        Run.of("diff", out, log, "--replay").exits(1);
        Run.of("verify", log, undo).exits(0);
        Run.of("report", log, "-o", folder.resolve("report.html"), undo).exits(0);
        assertThat(Run.of("get", log, "later", undo).exits(0).out()).contains("needle");
        assertThat(Run.of("grep", "needle", log, undo).exits(0).out()).contains("later");
        assertThat(Run.of("memory", log, undo).exits(0).out()).contains("later");
        assertThat(Run.of("info", log, undo).exits(0).out()).doesNotContain("FLUSHALL");
        Run.of("split", log, folder.resolve("parts"), "--by-db", undo).exits(0);
        Run.of("merge", log, out, "-o", folder.resolve("both.rdb"), "--on-duplicate", "last", "--check", undo)
                .exits(0);
    }

    @Test
    void replaysAPipeAndChecksItsOutput() {
        Run.withInput(Latin1.bytes(COMMANDS), "convert", "-", out, "--replay", "--check")
                .exits(0);
    }

    @Test
    void stopsWithNoOutputAtACommandThatCannotBeReplayed() throws IOException {
        Path scripted = Logs.write(folder.resolve("scripted.aof"), Logs.of("SET a 1", "EVAL x 0"));
        assertThat(Run.of("convert", scripted, out, "--replay").exits(4).err())
                .contains("1 EVAL (a script, logged in place of its writes), at command 2, offset 27");
        assertThat(Run.of("export", scripted, "--replay").exits(4).out()).isEmpty();
        Run.of("verify", scripted, "--replay").exits(4);
        assertThat(out).doesNotExist();
    }

    @Test
    void aSnapshotCannotGoBackInTime() {
        Run.of("convert", log, out, "--replay").exits(0);
        for (String flag : List.of("--until=1600000000", "--stop-before=1", "--skip-command=FLUSHALL")) {
            assertThat(Run.of("export", out, flag).exits(2).err()).contains("can undo nothing");
            assertThat(Run.of("verify", out, flag).exits(2).out()).isEmpty();
        }
        Run.of("export", out, "--replay").exits(0);
    }

    @Test
    void onePartIsNotTakenForTheWholeLog() throws IOException {
        Path part;
        try (Stream<Path> files = Files.list(log)) {
            part = files.filter(file -> file.toString().endsWith(".incr.aof"))
                    .findFirst()
                    .orElseThrow();
        }
        assertThat(Run.of("convert", part, out, "--replay").exits(2).err()).contains("Give its folder");
        Path alone = Files.copy(part, folder.resolve(part.getFileName()));
        assertThat(Run.of("convert", alone, out, "--replay").exits(0).err()).contains("lacks the other parts' writes");
    }

    @Test
    void refusesFlagsThatMakeNoSense() {
        for (String flag : List.of("--until=yesterday", "--stop-before=x", "--stop-before=0", "--skip-command=a b")) {
            Run.of("info", log, flag).exits(2);
        }
    }

    @Test
    @Tag("process")
    void holdsOnlyTheTouchedKeysAndSaysWhenTheyDoNotFit() throws Exception {
        Path large = folder.resolve("large.aof");
        try (OutputStream commands = Files.newOutputStream(large)) {
            for (int key = 0; key < 100; key++) {
                commands.write(Latin1.bytes(Logs.of("SETRANGE key" + key + " 1000000 x")));
            }
        }
        Run.of("convert", large, out, "--replay").exits(0);
        Files.write(out, Latin1.bytes(Logs.of("APPEND key7 y")), StandardOpenOption.APPEND);
        List<ChildJvm.Outcome> outcomes = ChildJvm.runAll(
                List.of(),
                List.of(List.of("info", large.toString(), "--replay"), List.of("info", out.toString(), "--replay")),
                folder);
        assertThat(outcomes).extracting(ChildJvm.Outcome::exitCode).containsExactly(3, 0);
        assertThat(outcomes.get(0).err()).contains("fit the Java heap", "-Xmx");
    }
}
