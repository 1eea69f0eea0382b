package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyAndDiffCommandTest {
    private static final byte[] DAMAGED = RdbBuilder.redis(10)
            .key(2, "\033set")
            .len(2)
            .str("a", "a")
            .key(5, "scores")
            .len(1)
            .str("a")
            .f64(Double.NaN)
            .end();

    @TempDir
    Path folder;

    private Path before;
    private Path after;

    @BeforeEach
    void writeFiles() throws IOException {
        before = Files.write(
                folder.resolve("before.rdb"),
                RdbBuilder.redis(9)
                        .key(0, "session:1")
                        .str("x")
                        .key(13, "user:1")
                        .str(RdbBuilder.ziplist("name", "Ada", "visits", 1))
                        .end());
        after = Files.write(
                folder.resolve("after.rdb"),
                RdbBuilder.redis(10)
                        .key(4, "user:1")
                        .len(2)
                        .str("visits", "2", "city", "Oslo")
                        .key(0, "session:\033")
                        .str("x")
                        .end());
    }

    @Test
    void verifyPassesASoundFileWithItsWarnings() {
        byte[] file = RdbBuilder.redis(9).key(2, "k").len(0).endWithZeroChecksum();
        assertThat(Run.withInput(file, "verify", "-").exits(0).out())
                .contains("warning: a collection with no elements", "(at offset 9, database 0, key \"k\")")
                .endsWith("standard input is sound: 1 key, checksum disabled, 2 warnings.\n");
        assertThat(Run.withInput(file, "verify", "-", "--json").exits(0).out())
                .contains("\"sound\": true", "\"id\": \"empty-collections\"", "\"checksum\": \"disabled\"");
    }

    @Test
    void verifyGivesTheFirstErrorOrAll() {
        assertThat(Run.withInput(DAMAGED, "verify", "-").exits(3).err())
                .contains("offset 18, database 0, key \"\\x1bset\": expected each member once")
                .doesNotContain("NaN");
        assertThat(Run.withInput(DAMAGED, "verify", "-", "--all").exits(3).out())
                .contains("each member once", "NaN", "has 2 errors");
        assertThat(Run.withInput(DAMAGED, "verify", "-", "--json").exits(3).out())
                .contains("\"sound\": false", "\"offset\": 18");
    }

    @Test
    void verifyGivesEachOfManyFilesALineAndExitsWithTheWorstCode() throws IOException {
        Path damaged = Files.write(folder.resolve("damaged.rdb"), DAMAGED);
        Path missing = folder.resolve("none");
        assertThat(Run.of("verify", before, after).exits(0).out()).hasLineCount(2);
        assertThat(Run.of("verify", damaged, before).exits(3).out().lines())
                .containsExactly(
                        damaged
                                + " is not sound: offset 18, database 0, key \"\\x1bset\": expected each member once, found a repeat of the one at offset 16",
                        before + " is sound: 2 keys, checksum valid.");
        Run run = Run.of("verify", missing, damaged, before, "--all").exits(5);
        assertThat(run.out())
                .startsWith(missing + " was not checked: no such file.")
                .contains("NaN", damaged + " has 2 errors", before + " is sound");
        assertThat(run.err()).startsWith("2 of 3 inputs failed.");
        assertThat(Run.of("verify", missing, damaged, before, "--json").exits(5).out())
                .containsSubsequence(
                        "\"files\"",
                        "none",
                        "\"exit_code\": 5",
                        "damaged.rdb",
                        "\"offset\": 18",
                        "\"sound\": false",
                        "before.rdb",
                        "\"sound\": true")
                .endsWith("],\n  \"sound\": false\n}\n");
        Run.of("verify", "-", "-").exits(2);
    }

    @Test
    void verifySaysWhenAFileCanBeRepairedExactly() throws IOException {
        byte[] bytes = Files.readAllBytes(before);
        bytes[12] ^= 4;
        Path changed = Files.write(folder.resolve("changed.rdb"), bytes);
        assertThat(Run.of("verify", changed).exits(3).err()).contains("It can be repaired exactly: byte 12 ");
        assertThat(Run.of("verify", changed, "--all").exits(3).out()).contains("It can be repaired exactly");
        assertThat(Run.of("verify", changed, after).exits(3).out()).contains("(can be repaired exactly)\n");
        assertThat(Run.of("verify", changed, "--json").exits(3).out())
                .contains("\"repairable\": true", "\"offset\": 12");
        assertThat(Run.withInput(bytes, "verify", "-").exits(3).err()).doesNotContain("repaired");
        Path unrepairable = Files.write(folder.resolve("damaged.rdb"), DAMAGED);
        assertThat(Run.of("verify", unrepairable).exits(3).err()).doesNotContain("repaired");
    }

    @Test
    void aFailureInJsonIsOneDocument() {
        assertThat(Run.of("verify", folder.resolve("none"), "--json").exits(5).out())
                .startsWith("{\n  \"error\": {");
        assertThat(Run.of("diff", before, folder.resolve("none"), "--json")
                        .exits(5)
                        .out())
                .startsWith("{\n  \"error\": {");
    }

    @Test
    void diffListsKeysAndWhatChangedInThem() {
        assertThat(Run.of("diff", before, after).exits(1).out()).isEqualTo("""
                - db 0 string "session:1"
                    - value: "x"
                ~ db 0 hash "user:1"
                    - field "name": "Ada"
                    ~ field "visits": "1" -> "2"
                    + field "city": "Oslo"
                + db 0 string "session:\\x1b"
                    + value: "x"
                1 added, 1 removed, 1 changed; from 2 keys to 2.
                """);
        assertThat(Run.of("diff", before, after, "--json").exits(1).out())
                .contains("\"equal\": false", "\"part\": \"field \\\"name\\\"\"", "\"after\": null");
    }

    @Test
    void diffTakesFiltersAndALimit() {
        assertThat(Run.of("diff", before, before).exits(0).out()).isEqualTo("The same data: 2 keys.\n");
        assertThat(Run.of("diff", before, after, "--type", "hash").exits(1).out())
                .doesNotContain("session");
        assertThat(Run.of("diff", before, after, "--limit", 1).exits(1).out())
                .contains("and 2 more")
                .doesNotContain("user");
        Run.of("diff", before, after, "--limit", "-1").exits(2);
        Run.of("diff", "-", "-").exits(2);
    }

    @Test
    void diffSaysWhatAPipeHides() throws IOException {
        Run run = Run.withInput(Files.readAllBytes(before), "diff", "-", after).exits(1);
        assertThat(run.out()).contains("session:1", "~ contents: 2 elements -> other contents, 2 elements");
        assertThat(run.err()).contains("standard input can be read only once");
    }

    @Test
    void convertChecksItsOutputWhenAsked() throws IOException {
        assertThat(Run.of("convert", before, folder.resolve("new.rdb.gz"), "--check")
                        .exits(0)
                        .err())
                .startsWith("Wrote and checked");
        Path output = folder.resolve("out.rdb");
        Run.of("convert", Files.write(folder.resolve("damaged.rdb"), DAMAGED), output, "--check")
                .exits(3);
        Run.withInput(Files.readAllBytes(before), "convert", "-", output, "--check")
                .exits(2);
        Run.of("convert", before, "--check", "--dry-run").exits(2);
        assertThat(output).doesNotExist();
    }
}
