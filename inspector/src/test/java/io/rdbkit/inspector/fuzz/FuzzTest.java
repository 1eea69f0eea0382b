package io.rdbkit.inspector.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A short run of Jazzer from a fixed seed. With {@code -Dfuzz.seconds=N} it is a long one from a random seed instead,
 * which keeps its corpus and findings in {@code target/fuzz}.
 */
class FuzzTest {
    private static final int SHORT_RUN_INPUTS = 6000;

    @Test
    void jazzerFindsNothing(@TempDir Path temporary) throws IOException, InterruptedException {
        int seconds = Integer.getInteger("fuzz.seconds", 0);
        Path kept = Files.createDirectories(Path.of("target", "fuzz").toAbsolutePath());
        Path corpus = seconds > 0 ? kept.resolve("corpus") : temporary;
        Seeds.writeTo(corpus);
        Path log = kept.resolve("jazzer.log");
        Process jazzer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=" + (seconds > 0 ? 4 : 1),
                        "-Dfuzz.target=" + System.getProperty("fuzz.target", ""),
                        "-Dfuzz.threads=" + (seconds > 0 ? 2 : 1),
                        "-cp",
                        System.getProperty("java.class.path"),
                        "com.code_intelligence.jazzer.Jazzer",
                        "--target_class=" + FuzzTarget.class.getName(),
                        "--instrumentation_includes=io.rdbkit.**",
                        "--custom_hooks=" + FixedChance.class.getName(),
                        "-timeout=20",
                        "-max_len=4096",
                        "-reload=0",
                        seconds > 0 ? "-seed=0" : "-seed=1",
                        seconds > 0 ? "-max_total_time=" + seconds : "-runs=" + SHORT_RUN_INPUTS,
                        corpus.toString())
                .directory(kept.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(jazzer.waitFor(seconds + 300L, TimeUnit.SECONDS))
                    .as("Jazzer ends")
                    .isTrue();
        } finally {
            jazzer.destroyForcibly();
        }
        String output = Files.readString(log, ISO_8859_1);
        String end = output.substring(Math.max(0, output.length() - 6000));
        assertThat(jazzer.exitValue())
                .as("Jazzer's exit code; %s ends:%n%s", log, end)
                .isZero();
        assertThat(end).containsPattern("Done [1-9]\\d+ runs");
    }
}
