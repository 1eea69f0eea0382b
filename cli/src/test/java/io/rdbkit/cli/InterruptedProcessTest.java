package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.cli.ChildJvm.Outcome;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a real process ends, its input and an earlier output are intact, and no part has the output's name. */
@EnabledOnOs(OS.LINUX)
@Tag("process")
class InterruptedProcessTest {
    private static final String EARLIER = "an earlier output";

    private static byte[] snapshot;
    private static Path input;

    @TempDir
    Path outputs;

    @BeforeAll
    static void writeInput(@TempDir Path folder) throws IOException {
        RdbBuilder file = RdbBuilder.redis(9).selectDb(0);
        Random random = new Random(1);
        byte[] value = new byte[16_000];
        for (int i = 0; i < 1000; i++) {
            random.nextBytes(value);
            file.key(0, "key:" + i).str(value);
        }
        snapshot = file.endWithZeroChecksum();
        input = Files.write(folder.resolve("dump.rdb"), snapshot);
    }

    @AfterEach
    void inputIsIntact() throws IOException {
        assertThat(Arrays.mismatch(Files.readAllBytes(input), snapshot)).isEqualTo(-1);
        assertThat(filesIn(input.getParent())).containsExactly(input);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void killLeavesOnlyAHiddenTemporaryFile(boolean hasEarlier) throws Exception {
        Path output = outputs.resolve("out.rdb.bz2");
        if (hasEarlier) {
            Files.writeString(output, EARLIER);
        }
        assertThat(signalWhileWriting("KILL", "convert", input.toString(), output.toString(), "--force"))
                .isEqualTo(128 + 9);
        if (hasEarlier) {
            assertThat(output).hasContent(EARLIER);
            Files.delete(output);
        }
        assertThat(filesIn(outputs)).singleElement().matches(InterruptedProcessTest::isTemporary);
    }

    @ParameterizedTest
    @CsvSource({"INT, 130, convert IN OUT", "TERM, 143, export IN -o OUT"})
    void ctrlCAndTerminationLeaveNothing(String signal, int exitCode, String use) throws Exception {
        Path output = Files.writeString(outputs.resolve("out.bz2"), EARLIER);
        String[] arguments =
                EveryCommand.arguments(use + " --force", input, output).toArray(String[]::new);
        assertThat(signalWhileWriting(signal, arguments)).isEqualTo(exitCode);
        assertThat(filesIn(outputs)).containsExactly(output);
        assertThat(output).hasContent(EARLIER);
    }

    /** Compressing the input with bzip2 takes seconds, which leaves time for the signal. */
    private int signalWhileWriting(String signal, String... arguments) throws Exception {
        // A build that runs in the background ignores Ctrl-C, and its children would too.
        Process process = ChildJvm.of(List.of("env", "--default-signal=INT"), Main.class, List.of(arguments))
                .start();
        try {
            while (filesIn(outputs).stream()
                    .noneMatch(file -> isTemporary(file) && file.toFile().length() > 0)) {
                assertThat(process.waitFor(5, TimeUnit.MILLISECONDS))
                        .as("ended before it wrote")
                        .isFalse();
            }
            assertThat(new ProcessBuilder("sh", "-c", "kill -" + signal + " " + process.pid())
                            .start()
                            .waitFor())
                    .isZero();
            return ChildJvm.exitCode(process);
        } finally {
            process.destroyForcibly();
        }
    }

    @Test
    void aFullDiskLeavesNothing(@TempDir Path scratch) throws Exception {
        List<List<String>> commands = new ArrayList<>();
        List<Path> earlier = new ArrayList<>();
        List<String> uses = new ArrayList<>(EveryCommand.uses());
        // These outputs are smaller than the limit.
        uses.removeIf(use -> !use.contains("OUT") || use.matches("report.*|.*(keys|csv).*"));
        for (String use : uses) {
            Path output = outputs.resolve("out" + commands.size());
            if (!use.matches("(split|batch) .*")) {
                earlier.add(Files.writeString(output, EARLIER));
            }
            commands.add(EveryCommand.arguments(use + " --force", input, output));
        }
        List<Outcome> outcomes =
                ChildJvm.runAll(List.of("sh", "-c", "ulimit -f 2048; exec \"$@\"", "sh"), commands, scratch);
        assertThat(outcomes).isNotEmpty().allMatch(run -> run.exitCode() == ExitCode.FILE_ERROR);
        assertThat(earlier).allSatisfy(output -> assertThat(output).hasContent(EARLIER));
        assertThat(filesIn(outputs))
                .filteredOn(
                        file -> !file.endsWith("other.rdb") && !file.toString().endsWith(".json"))
                .containsExactlyInAnyOrderElementsOf(earlier);
    }

    @Test
    void aFullDeviceOnStandardOutputIsAFailure() throws Exception {
        Process process = ChildJvm.of(List.of(), Main.class, List.of("explain", input.toString(), "--offset", "0"))
                .redirectOutput(Path.of("/dev/full").toFile())
                .start();
        assertThat(ChildJvm.exitCode(process)).isEqualTo(ExitCode.FILE_ERROR);
        assertThat(process.getErrorStream())
                .asString(UTF_8)
                .contains("rdbkit: ")
                .doesNotContain("\tat ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"convert IN -", "explain IN --full --json"})
    void aClosedPipeEndsTheRunQuietly(String use) throws Exception {
        Process process = ChildJvm.of(List.of(), Main.class, EveryCommand.arguments(use, input, outputs))
                .start();
        try (InputStream out = process.getInputStream()) {
            assertThat(out.readNBytes(100)).hasSize(100);
        }
        assertThat(ChildJvm.exitCode(process)).isEqualTo(ExitCode.FILE_ERROR);
        assertThat(process.getErrorStream()).asString(UTF_8).doesNotContain("rdbkit", "\tat ");
    }

    private static boolean isTemporary(Path file) {
        return file.getFileName().toString().matches("\\.rdbkit-.*\\.tmp");
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> files = new ArrayList<>();
            for (Path entry : entries.toList()) {
                files.addAll(Files.isDirectory(entry) ? filesIn(entry) : List.of(entry));
            }
            return files;
        }
    }
}
