package io.rdbkit.inspector.damage.salvage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * How much comes back, as Redis 7.0 sees it. For a long run that prints its figures, set {@code rdbkit.salvage.rounds};
 * {@code rdbkit.salvage.dumps} names a folder of further dumps.
 */
class RecoveryTest {
    private static final int ROUNDS = Integer.getInteger("rdbkit.salvage.rounds", 1);
    private static final int HOLES_PER_ROUND = 5;

    @TempDir
    Path folder;

    @Test
    void rescuesEveryWholeKeyOfADumpCutAtAnyByte() throws IOException {
        byte[] sound = Keyspace.MIXED.dump(folder, ROUNDS > 1 ? 60 : 10);
        try (Judge judge = new Judge(sound)) {
            for (int length = 0; length <= sound.length; length++) {
                judge.salvage(Arrays.copyOf(sound, length), "cut at " + length);
            }
            assertRecovered(judge, "cut at every byte");
            assertThat(judge.exactCount).isEqualTo(judge.untouchedCount);
        }
    }

    @ParameterizedTest
    @EnumSource
    void rescuesUntouchedKeysAroundHolesAndInventsNone(Keyspace keyspace) throws IOException {
        punchHoles(keyspace.dump(folder), keyspace.name());
    }

    @Test
    @EnabledIfSystemProperty(named = "rdbkit.salvage.dumps", matches = ".+")
    void rescuesFurtherDumps() throws IOException {
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("rdbkit.salvage.dumps")))) {
            for (Path file : files.sorted().toList()) {
                punchHoles(Files.readAllBytes(file), file.getFileName().toString());
            }
        }
    }

    private static void punchHoles(byte[] sound, String name) throws IOException {
        Random random = new Random(name.hashCode());
        try (Judge judge = new Judge(sound)) {
            for (int round = 0; round < 4 * ROUNDS; round++) {
                byte[] damaged = sound.clone();
                byte[] hole = new byte[round % 2 == 0 ? 512 : 4096];
                for (int i = 0; i < HOLES_PER_ROUND; i++) {
                    if (round % 4 >= 2) {
                        random.nextBytes(hole);
                    }
                    // A hole may overlap either end of the file.
                    int at = random.nextInt(sound.length + hole.length) - hole.length;
                    int start = Math.max(at, 0);
                    System.arraycopy(hole, 0, damaged, start, Math.min(at + hole.length, sound.length) - start);
                }
                judge.salvage(damaged, "round " + round);
            }
            assertRecovered(judge, name + ", " + 4 * ROUNDS * HOLES_PER_ROUND + " holes");
        }
    }

    private static void assertRecovered(Judge judge, String name) {
        if (ROUNDS > 1) {
            System.out.println(name + ": " + judge);
        }
        assertThat(judge.invented).isEmpty();
        assertThat(judge.wrongInSilence).isEmpty();
        assertThat(judge.exactShare()).as("%s", judge).isGreaterThanOrEqualTo(0.99);
    }
}
