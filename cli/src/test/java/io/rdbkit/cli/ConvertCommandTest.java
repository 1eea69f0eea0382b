package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ConvertCommandTest {
    private static final Dump BASIC = Dumps.named("redis-6.2/basic");

    @TempDir
    Path folder;

    private Path out() {
        return folder.resolve("new.rdb");
    }

    @Test
    @Tag("server")
    void theMainJobWritesWhatRedis7LoadsAndSaysWhatChanged() {
        Run run = Run.of("convert", BASIC.path(), out()).exits(0);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("20 keys", "redis-7.0", "hash  ziplist -> listpack");
        try (RedisServer server = RedisServer.load("redis-7.0", out())) {
            server.assertHolds(BASIC);
        }
    }

    @Test
    void standardStreamsCarryOnlyTheSnapshot() throws IOException {
        Run.of("convert", BASIC.path(), out()).exits(0);
        Run piped = Run.withInput(BASIC.bytes(), "convert", "-", "-", "--json").exits(0);
        assertThat(piped.output().toByteArray()).isEqualTo(Files.readAllBytes(out()));
        assertThat(piped.err()).contains("\"keys_written\": 20");
    }

    static Stream<Arguments> badInputs() {
        byte[] file = BASIC.bytes();
        return Stream.of(
                Arguments.of(new byte[0], "an empty file"),
                Arguments.of("just some notes\n".getBytes(UTF_8), "starts with REDIS"),
                Arguments.of(RdbBuilder.redis(99).end(), "REDIS0099"),
                Arguments.of(Arrays.copyOf(file, file.length / 2), "cut short"),
                Arguments.of(RdbBuilder.redis(9).endWithWrongChecksum(), "expected checksum"));
    }

    @ParameterizedTest
    @MethodSource("badInputs")
    void badInputGetsOneMessageAndLeavesNoFile(byte[] content, String message) throws IOException {
        Path input = Files.write(folder.resolve("in.rdb"), content);
        assertThat(Run.of("convert", input, out()).exits(3).err())
                .startsWith("rdbkit: " + input)
                .contains(message)
                .hasLineCount(2);
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files).containsExactly(input);
        }
    }

    @Test
    void filesThatCannotBeUsedAreNamed() throws IOException {
        assertThat(Run.of("convert", folder.resolve("missing.rdb"), out())
                        .exits(5)
                        .err())
                .contains("missing.rdb", "no such file");
        assertThat(Run.of("convert", folder, out()).exits(5).err()).contains("folder");
        assertThat(Run.of("convert", BASIC.path(), folder.resolve("no/new.rdb"))
                        .exits(5)
                        .err())
                .contains("new.rdb");
        assertThat(folder).isEmptyDirectory();
        Files.write(out(), BASIC.bytes());
        assertThat(Run.of("convert", folder.resolve("missing.rdb"), out())
                        .exits(5)
                        .err())
                .contains("The input comes first");
    }

    @Test
    void anExistingFileNeedsForceAndTheInputIsNeverReplaced() throws IOException {
        Files.write(out(), BASIC.bytes());
        assertThat(Run.of("convert", BASIC.path(), out()).exits(2).err()).contains("--force");
        Run.of("convert", out(), folder.resolve("./new.rdb"), "--force").exits(2);
        assertThat(out()).hasBinaryContent(BASIC.bytes());
        Run.of("convert", BASIC.path(), out(), "--force").exits(0);
        assertThat(Files.readAllBytes(out())).startsWith("REDIS0010".getBytes(UTF_8));
    }

    @Test
    void aLossStopsTheRunWithATableAndTheFlagThatAllowsIt() {
        Path input = Dumps.named("redis-7.4/field-ttl").path();
        String table =
                Run.of("convert", input, out(), "--to", "valkey-8").exits(4).err();
        assertThat(table)
                .containsPattern("field-expiries +(\\d+ fields in )?2 keys +no +\"(packed|table)\"")
                .contains("--allow-loss field-expiries");
        assertThat(Run.of("convert", input, out(), "--to", "valkey-8", "--dry-run")
                        .exits(4)
                        .out())
                .contains("--allow-loss field-expiries");
        assertThat(Run.of("convert", input, out(), "--to", "valkey-8", "--json")
                        .exits(4)
                        .out())
                .contains("\"exit_code\": 4", "\"kind\": \"field-expiries\"");
        Run.of("convert", input, out(), "--to", "valkey-8", "--allow-loss", "streams")
                .exits(4);
        assertThat(folder).isEmptyDirectory();
        Run.of("convert", input, out(), "--to", "valkey-8", "--allow-loss", "all")
                .exits(0);
        assertThat(out()).exists();
    }

    @ParameterizedTest
    @CsvSource({
        "--to=reddis-7,redis-7.0",
        "--allow-loss=stream,streams",
        "--threads=0,from 1 up",
        "--thread=2,--threads",
        "--slots=5-1,0 to 16383",
        "--regex=*,--match",
        "--at=yesterday,its zone",
        "--compress=rar,gzip"
    })
    void aMistakenOptionSaysWhatIsRight(String option, String hint) {
        assertThat(Run.of("convert", BASIC.path(), out(), option).exits(2).err())
                .contains(hint);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void everyCommandsHelpShowsExamples() {
        for (String command : Main.commandLine("").getSubcommands().keySet()) {
            assertThat(Run.of(command, "--help").exits(0).out()).contains("Examples:", "rdbkit " + command);
            assertThat(Run.of("--help").out()).contains("\n  " + command + " ");
        }
        assertThat(Run.of("dump.rdb").exits(2).err()).contains("rdbkit info dump.rdb");
        assertThat(Run.of("conver").exits(2).err()).contains("Did you mean convert");
    }

    @Test
    void targetsListsEveryTargetAndLoss() {
        assertThat(Run.of("targets").exits(0).out())
                .containsPattern("redis-7.4 +12 +\\+ field-expiries")
                .contains("valkey-9.2", "keydb", "later-commands");
    }
}
