package io.rdbkit.inspector.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Runs every target on its seeds and on a few changed copies of each. With {@code -Dfuzz.seconds=N}, runs Jazzer too. */
class FuzzTest {
    private static final int COPIES_OF_EACH_SEED = Integer.getInteger("fuzz.copies", 2);

    @Test
    void theSeedsAndCopiesWithAFewChangedBytesPass() throws IOException {
        Random random = new Random(1);
        for (byte[] seed : Seeds.all()) {
            run(seed);
            for (int copy = 0; copy < COPIES_OF_EACH_SEED; copy++) {
                byte[] changed = seed.clone();
                for (int left = 1 + random.nextInt(3); left > 0; left--) {
                    // The last byte, which picks the target, stays.
                    changed[random.nextInt(seed.length - 1)] =
                            random.nextBoolean() ? (byte) random.nextInt(256) : seed[random.nextInt(seed.length)];
                }
                run(changed);
            }
        }
    }

    private static void run(byte[] input) {
        assertThatCode(() -> FuzzTarget.fuzzerTestOneInput(input))
                .as(() -> HexFormat.of().formatHex(input))
                .doesNotThrowAnyException();
    }

    @Test
    @Tag("process")
    @EnabledIfSystemProperty(named = "fuzz.seconds", matches = "[1-9]\\d*")
    void jazzerFindsNothing() throws IOException, InterruptedException {
        int seconds = Integer.getInteger("fuzz.seconds");
        Path kept = Path.of("target", "fuzz").toAbsolutePath();
        Path corpus = Files.createDirectories(kept.resolve("corpus"));
        List<byte[]> seeds = Seeds.all();
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(corpus.resolve("seed-" + i), seeds.get(i));
        }
        Path log = kept.resolve("jazzer.log");
        Process jazzer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+UseSerialGC",
                        "-Dfuzz.target=" + System.getProperty("fuzz.target", ""),
                        "-Dfuzz.threads=2",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "com.code_intelligence.jazzer.Jazzer",
                        "--target_class=" + FuzzTarget.class.getName(),
                        "--instrumentation_includes=io.rdbkit.**",
                        "--custom_hooks=" + FixedChance.class.getName(),
                        "-timeout=20",
                        "-max_len=4096",
                        "-reload=0",
                        "-max_total_time=" + seconds,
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
