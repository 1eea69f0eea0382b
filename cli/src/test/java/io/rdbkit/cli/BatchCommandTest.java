package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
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

    /** The checksums are those that the first release wrote. */
    @Test
    void theOptionsOfAnEarlierManifestStillCount() throws IOException {
        Files.copy(BASIC, in.resolve("dump.rdb"));
        Run.of("batch", in, out).exits(0);
        assertThat(out.resolve("manifest.json"))
                .content()
                .contains("b8b2ac9f0623d200a99e558ae5eb1aced8b8d6c33b690a0f8b87b527cf8b65d9");
        Run.of("batch", in, out, "--allow-loss", "all").exits(0);
        assertThat(out.resolve("manifest.json"))
                .content()
                .contains("2b1927f25617a0dfa5b8cb2dbc685b62a90b516a00bfd3073709a1fbc2a8bf30");
        String flags =
                "--to valkey-8 --allow-loss streams,functions --drop-module b,a --move-db 3:0,1:2 --expiries drop"
                        + " --at 2030-01-01T00:00:00Z --on-duplicate last --no-lzf --db 0,1 --type hash --match u* --regex x"
                        + " --exclude y --slots 0-99";
        Run.of(Stream.concat(Stream.of("batch", in, out), Stream.of(flags.split(" ")))
                        .toArray())
                .exits(0);
        assertThat(out.resolve("manifest.json"))
                .content()
                .contains("c20851d0f8f157614b5e9179ecb61cbb855bef71b997ec47c5bff67e7accc589");
    }

    @Test
    void aRerunMasksWhatWasNotMaskedAndFollowsAListsContents(@TempDir Path other) throws IOException {
        Files.copy(BASIC, in.resolve("dump.rdb"));
        Path text = Files.writeString(other.resolve("text"), "one");
        Run.of("batch", in, out).exits(0);
        for (Object[] run : List.of(
                new Object[] {"batch", in, out, "--mask", "*", "--mask-secret-file", text},
                new Object[] {"batch", in, out, "--keys-from", text})) {
            assertThat(Run.of(run).exits(0).err()).contains("Converted 1 ");
            assertThat(Run.of(run).exits(0).err()).contains("1 done before");
            Files.writeString(text, Files.readString(text) + "more");
            assertThat(Run.of(run).exits(0).err()).contains("Converted 1 ");
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void namesThatAreNotUtf8StayApart() throws IOException {
        Files.copy(BASIC, Path.of(URI.create(in.toUri() + "caf%E8.rdb")));
        Files.copy(Dumps.named("redis-6.2/scores").path(), Path.of(URI.create(in.toUri() + "caf%E9.rdb")));
        assertThat(Run.of("batch", in, out, "--compress", "gzip").exits(0).err())
                .contains("caf\\xe8.rdb.gz", "caf\\xe9.rdb.gz");
        assertThat(Path.of(URI.create(out.toUri() + "caf%E9.rdb.gz"))).exists();
        assertThat(Run.of("batch", in, out, "--compress", "gzip").exits(0).err())
                .contains("2 done before");

        // The first release listed such a name with a replacement character.
        Path manifest = out.resolve("manifest.json");
        Files.writeString(manifest, Files.readString(manifest).replace("./caf\\\\xe9", "caf\\uFFFD"));
        assertThat(Run.of("batch", in, out, "--compress", "gzip").exits(0).err())
                .contains("2 done before");
        assertThat(manifest).content().contains("./caf\\\\xe9");
    }

    @Test
    @Tag("process")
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
