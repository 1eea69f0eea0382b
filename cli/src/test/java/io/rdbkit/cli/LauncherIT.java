package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher and the built jar, laid out as the portable archive has them. */
@Tag("process")
@EnabledOnOs(OS.LINUX)
class LauncherIT {
    @TempDir
    static Path home;

    private static Path dump;

    @BeforeAll
    static void install() throws IOException, InterruptedException {
        Path cli = Dumps.projectRoot().resolve("cli");
        Files.copy(
                cli.resolve("src/main/dist/bin/rdbkit"),
                Files.createDirectory(home.resolve("bin")).resolve("rdbkit"),
                StandardCopyOption.COPY_ATTRIBUTES);
        Files.copy(
                cli.resolve("target/rdbkit.jar"),
                Files.createDirectory(home.resolve("lib")).resolve("rdbkit.jar"));
        Files.writeString(home.resolve("flags"), "-XX:+UseParallelGC\n");
        dump = Dumps.named("redis-6.2/basic").path();
        diff(Map.of()).exits(0);
    }

    private static Shell diff(Map<String, String> variables) throws IOException, InterruptedException {
        return Shell.run(home, variables, home.resolve("bin/rdbkit"), "diff", dump, dump);
    }

    @ParameterizedTest
    @CsvSource({
        "_JAVA_OPTIONS, -XX:+UseG1GC",
        "JDK_JAVA_OPTIONS, @flags",
        "JAVA_OPTS, -Xmx24m",
        "JAVA_TOOL_OPTIONS, -Xmx24m"
    })
    void itsOwnFlagsGiveWayToTheUsers(String variable, String flag) throws Exception {
        assertThat(diff(Map.of(variable, flag)).exits(0).out()).startsWith("The same data");
    }

    @Test
    void aJvmThatCannotStartIsNoDifference() throws Exception {
        Shell run = diff(Map.of("JAVA_OPTS", "-Xmx1k")).exits(ExitCode.FILE_ERROR);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("could not start", "heap");

        Path cut = Files.write(
                home.resolve("cut.jar"), Arrays.copyOf(Files.readAllBytes(home.resolve("lib/rdbkit.jar")), 1000));
        diff(Map.of("RDBKIT_JAR", cut.toString())).exits(ExitCode.FILE_ERROR);
    }

    @Test
    void aCacheThatWasCutShortIsMadeAgain() throws Exception {
        Path cache;
        try (Stream<Path> files = Files.list(home.resolve("lib"))) {
            cache = files.filter(file -> file.toString().endsWith(".cache"))
                    .findFirst()
                    .orElseThrow();
        }
        byte[] whole = Files.readAllBytes(cache);
        assertThat(whole).as("the cache, which a failed rehearsal leaves empty").hasSizeGreaterThan(1_000_000);
        Files.delete(cache);
        Files.write(cache, Arrays.copyOf(whole, 100_000));

        assertThat(diff(Map.of()).exits(0).out()).startsWith("The same data");
        assertThat(Files.size(cache)).isGreaterThan(1_000_000);
    }

    @Test
    void temporaryFilesGoWhereTmpdirSaysUnlessJavaIsToldOtherwise() throws Exception {
        String settings = "-XshowSettings:properties";
        assertThat(diff(Map.of("TMPDIR", home.toString(), "JAVA_OPTS", settings))
                        .err())
                .contains("java.io.tmpdir = " + home + "\n");
        assertThat(diff(Map.of(
                                "TMPDIR",
                                home.toString(),
                                "JAVA_OPTS",
                                settings,
                                "JAVA_TOOL_OPTIONS",
                                "-Djava.io.tmpdir=" + home.resolve("lib")))
                        .err())
                .contains("java.io.tmpdir = " + home.resolve("lib") + "\n");
    }
}
