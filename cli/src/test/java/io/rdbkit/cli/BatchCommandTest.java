package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BatchCommandTest {
    private static final Path BASIC = Dumps.named("redis-6.2/basic").path();

    @TempDir
    Path in;

    @TempDir
    Path out;

    @Test
    void theWorstFileDecidesTheExitCode() throws IOException {
        Files.copy(BASIC, in.resolve("good.rdb"));
        Files.write(in.resolve("empty.rdb"), new byte[0]);
        assertThat(Run.of("batch", in, out, "--to", "6.2").exits(3).err())
                .contains("Failed empty.rdb", "an empty file");
        Files.copy(Dumps.named("redis-7.0/functions").path(), in.resolve("functions.rdb"));
        assertThat(Run.of("batch", in, out, "--to", "6.2", "--json").exits(4).out())
                .contains("\"skipped\": 1", "\"failed\": 2", "\"exit_code\": 3", "\"exit_code\": 4");
        Run.of("diff", BASIC, out.resolve("good.rdb")).exits(0);
    }

    @Test
    void anotherFilterIsOtherWork() throws IOException {
        Files.copy(BASIC, in.resolve("dump.rdb"));
        assertThat(Run.of("batch", in, out, "--match", "a, b").exits(0).err()).contains("Converted 1 ");
        assertThat(Run.of("batch", in, out, "--match", "a, b", "--threads", 1)
                        .exits(0)
                        .err())
                .contains("1 done before");
        assertThat(Run.of("batch", in, out, "--match", "a", "--match", "b")
                        .exits(0)
                        .err())
                .contains("Converted 1 ");
        assertThat(Run.of("batch", in, out, "--exclude", "a", "--exclude", "b")
                        .exits(0)
                        .err())
                .contains("Converted 1 ");
    }

    @Test
    void aKilledRunIsTakenUpWhereItStopped() throws IOException, InterruptedException {
        int count = 60;
        for (int i = 0; i < count; i++) {
            Files.copy(BASIC, in.resolve(i + ".rdb"));
        }
        String classPath = Stream.of("java.class.path", "jdk.module.path")
                .map(name -> System.getProperty(name, ""))
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        java, "-cp", classPath, Main.class.getName(), "batch", in.toString(), out.toString())
                .start();
        try (BufferedReader lines = process.errorReader(UTF_8)) {
            assertThat(lines.readLine()).startsWith("Converted ");
            process.destroyForcibly().waitFor();
        } finally {
            process.destroyForcibly();
        }
        long done;
        try (Stream<Path> files = Files.list(out)) {
            done = files.filter(file -> file.toString().endsWith(".rdb")).count();
        }
        assertThat(done).isPositive();
        assertThat(Run.of("batch", in, out).exits(0).err()).contains("; " + done + " done before, 0 failed");
        assertThat(out.toFile().list()).hasSize(count + 1).contains("manifest.json");
    }
}
