package io.rdbkit.inspector.damage.salvage;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that {@code verify} calls sound salvages to the same data, however much it looks like damage. */
class SoundFilesTest {
    private static final int ROUNDS = Integer.getInteger("rdbkit.salvage.rounds", 1);

    static List<Dump> dumps() {
        return Dumps.committed();
    }

    @ParameterizedTest
    @MethodSource("dumps")
    void keepsAllOfARealDump(Dump dump) throws IOException {
        assertKeepsAll(dump.bytes());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void keepsAKeyWithAVeryLongName(boolean hasChecksum) throws IOException {
        RdbBuilder file = SalvagerTest.pages(SalvagerTest.database(11), "page:", 0, 5);
        SalvagerTest.pages(file.key(0, "n".repeat(9 << 20)).str("value"), "page:", 5, 10);
        assertKeepsAll(hasChecksum ? file.end() : file.endWithZeroChecksum());
    }

    @Test
    void keepsAllOfOddKeyspacesWithNoChecksumAndOfTheirSoundMutants() throws IOException {
        Random random = new Random(12);
        int mutantCount = 0;
        for (int round = 0; round < 60 * ROUNDS; round++) {
            byte[] bytes = oddKeyspace(random);
            assertKeepsAll(bytes);
            bytes[random.nextInt(9, bytes.length - 9)] ^= (byte) (1 << random.nextInt(8));
            if (isSound(bytes)) {
                assertKeepsAll(bytes);
                mutantCount++;
            }
        }
        assertThat(mutantCount).isGreaterThan(30 * ROUNDS);
    }

    private static byte[] oddKeyspace(Random random) {
        RdbBuilder file = RdbBuilder.redis(List.of(4, 6, 9, 12).get(random.nextInt(4)));
        for (int database = 0, i = 0; database < 3; database++) {
            file.selectDb(database * 7L);
            for (int left = random.nextInt(1, 40); left > 0; left--, i++) {
                byte[] name = new RdbBuilder()
                        .raw(random.nextBoolean() ? "page:" : oddBytes(random))
                        .raw(i + ".")
                        .bytes();
                if (random.nextBoolean()) {
                    file.key(0, name).str(oddBytes(random));
                } else {
                    file.key(1, name).len(3).str("", oddBytes(random), oddBytes(random));
                }
            }
        }
        return file.endWithZeroChecksum();
    }

    private static byte[] oddBytes(Random random) {
        return switch (random.nextInt(5)) {
            case 0 -> new byte[random.nextInt(700)];
            case 1 -> SalvagerTest.noise(random.nextInt(700));
            case 2 -> SalvagerTest.pages(new RdbBuilder(), "page:", 100, 110).bytes();
            case 3 ->
                SalvagerTest.pages(SalvagerTest.database(15), "page:", 0, 15).end();
            default -> Arrays.copyOf(new byte[] {(byte) 0xFF}, 30);
        };
    }

    private static boolean isSound(byte[] bytes) throws IOException {
        try {
            Verifier.verify(Salvaged.source(bytes), VerifyOptions.defaults().withThreads(1));
            return true;
        } catch (RdbException e) {
            return false;
        }
    }

    private static void assertKeepsAll(byte[] bytes) throws IOException {
        assertThat(isSound(bytes)).isTrue();
        try (Salvaged result = Salvaged.allowingLosses(bytes)) {
            assertThat(result.report().isDamaged()).isFalse();
            result.assertSameDataAs(bytes);
        }
    }
}
