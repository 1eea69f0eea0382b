package io.rdbkit.inspector.damage.salvage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.inspector.Diagnosis;
import io.rdbkit.inspector.Diagnosis.Kind;
import io.rdbkit.inspector.Salvager;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.reader.Ending;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExactRepairTest {
    private static final int ROUNDS = Integer.getInteger("rdbkit.salvage.rounds", 1);

    private static List<byte[]> withChecksums(List<Dump> dumps) throws IOException {
        List<byte[]> files = new ArrayList<>();
        for (Dump dump : dumps) {
            try {
                Ending ending = Verifier.verify(
                                dump.path(), VerifyOptions.defaults().withThreads(1))
                        .ending()
                        .orElseThrow();
                if (ending.checksum() == Ending.Checksum.VALID) {
                    files.add(dump.bytes());
                }
            } catch (RdbException unsound) {
                // No repair may call such a file sound.
            }
        }
        return files;
    }

    private static byte[] small() {
        return SalvagerTest.pages(RdbBuilder.redis(10).aux("redis-bits", 64).selectDb(0), "page:", 10_000, 10_012)
                .end();
    }

    private static byte[] replace(byte[] bytes, String pattern, String replacement) {
        return new String(bytes, ISO_8859_1).replaceAll(pattern, replacement).getBytes(ISO_8859_1);
    }

    private static Optional<Diagnosis> diagnose(byte[] bytes) throws IOException {
        return Salvager.diagnose(Salvaged.source(bytes));
    }

    private static Diagnosis assertRepaired(byte[] damaged, byte[] sound) throws IOException {
        try (Salvaged result = Salvaged.allowingLosses(damaged)) {
            assertThat(result.report().diagnosis().filter(Diagnosis::isRepairable))
                    .isPresent();
            assertThat(result.report().isDamaged()).isTrue();
            result.assertSameDataAs(sound);
            return result.report().diagnosis().orElseThrow();
        }
    }

    @Test
    void repairsAThousandChangedBytesInRealDumps() throws IOException {
        List<byte[]> files = withChecksums(Dumps.committed());
        files.removeIf(file -> ROUNDS == 1 && file.length > 20_000);
        Random random = new Random(16);
        for (int round = 0; round < 1000 * ROUNDS; round++) {
            byte[] sound = files.get(random.nextInt(files.size()));
            byte[] damaged = sound.clone();
            int at = random.nextInt(sound.length);
            damaged[at] ^= (byte) random.nextInt(1, 256);
            Diagnosis repair = assertRepaired(damaged, sound);
            assertThat(repair.offset()).hasValue(repair.kind() == Kind.EDITED_VERSION ? 0 : at);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0", "*2\r\n$6\r\nSELECT\r\n$1\r\n0\r\n"})
    void locatesAChangeToAnyByteWhateverFollowsTheSnapshot(String trailer) throws IOException {
        byte[] sound = small();
        for (int at = 0; at < sound.length; at++) {
            byte[] damaged = new RdbBuilder().raw(sound).raw(trailer).bytes();
            damaged[at] ^= (byte) 0xA1;
            assertThat(diagnose(damaged).map(Diagnosis::offset).orElse(null))
                    .as("byte %d", at)
                    .hasValue(at);
        }
    }

    @Test
    void repairsCopiesOfTheCorpusThatWereSentInTextMode() throws IOException {
        for (byte[] sound : withChecksums(Dumps.sound())) {
            byte[] damaged = replace(sound, "\n", "\r\n");
            if (damaged.length > sound.length) {
                assertThat(assertRepaired(damaged, sound).kind()).isEqualTo(Kind.TEXT_MODE);
            }
        }
    }

    @Test
    void putsBackTheOneCarriageReturnThatWasThere() throws IOException {
        byte[] sound = SalvagerTest.pages(SalvagerTest.database(3), "page:", 10_000, 10_002)
                .key(0, "lines")
                .str("one\r\ntwo")
                .end();
        assertRepaired(replace(sound, "\r\n", "\n"), sound);
        assertRepaired(replace(sound, "\r?\n", "\r\n"), sound);
    }

    @ParameterizedTest
    @ValueSource(strings = {"REDIS0009", "REDIS0004", "REDIS0099", "VALKEY080"})
    void restoresAnEditedVersion(String magic) throws IOException {
        assertThat(assertRepaired(replace(small(), "^REDIS0010", magic), small())
                        .description())
                .isEqualTo("the header says " + magic + " and was REDIS0010");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ISO-8859-1", "windows-1252"})
    void undoesAWideningToUtf8(String charset) throws IOException {
        byte[] sound = SalvagerTest.database(1).key(0, "price").str("5 \u0080").end();
        assertThat(assertRepaired(new String(sound, Charset.forName(charset)).getBytes(UTF_8), sound)
                        .kind())
                .isEqualTo(Kind.UTF8);
    }

    @Test
    void namesManglingThatItCannotUndo() throws IOException {
        byte[] unchecked = small();
        Arrays.fill(unchecked, unchecked.length - 8, unchecked.length, (byte) 0);
        assertThat(diagnose(replace(unchecked, "\n", "\r\n")))
                .get()
                .extracting(Diagnosis::kind, Diagnosis::isRepairable)
                .containsExactly(Kind.TEXT_MODE, false);
        assertThat(diagnose(new String(small(), UTF_8).getBytes(UTF_8)))
                .get()
                .extracting(Diagnosis::kind, Diagnosis::isRepairable)
                .containsExactly(Kind.UTF8, false);
    }

    @Test
    void claimsNoRepairOfOtherDamage() throws IOException {
        assertThat(diagnose(small())).isEmpty();
        Random random = new Random(2);
        for (int round = 0; round < 200; round++) {
            byte[] damaged = small();
            random.ints(0, damaged.length).distinct().limit(2).forEach(at -> damaged[at] ^= 0x10);
            assertThat(diagnose(damaged).filter(Diagnosis::isRepairable)).isEmpty();
        }
    }

    @Test
    void aMatchingChecksumIsNoRepairIfTheResultIsUnsound() throws IOException {
        byte[] bytes = SalvagerTest.database(1)
                .key(2, "set")
                .len(2)
                .str("same", "same")
                .end();
        bytes[17] ^= 1;
        assertThat(diagnose(bytes)).isEmpty();
    }
}
