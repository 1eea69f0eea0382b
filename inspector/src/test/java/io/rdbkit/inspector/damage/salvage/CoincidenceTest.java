package io.rdbkit.inspector.damage.salvage;

import static io.rdbkit.inspector.damage.salvage.Salvaged.beyondRepair;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Noise that happens to fit the format, as it does about once in a hundred thousand holes. */
class CoincidenceTest {
    private static final int NOT_A_TYPE = 0x99;

    private final Random random = new Random(1);
    private final List<String> real = new ArrayList<>();
    private final RdbBuilder file = RdbBuilder.redis(10).selectDb(0).resizeDb(1000, 0);

    private byte[] noise(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    private RdbBuilder realKey(RdbBuilder out, int type, byte[] name) {
        real.add("0/" + Bytes.of(name));
        return out.key(type, name);
    }

    private RdbBuilder textKeys(RdbBuilder out, int count) {
        for (int i = 0; i < count; i++) {
            realKey(out, 0, ("page:" + (1000 + real.size())).getBytes(ISO_8859_1))
                    .str("the text of a page");
        }
        return out;
    }

    private RdbBuilder binaryKeys(RdbBuilder out, int count) {
        for (int i = 0; i < count; i++) {
            realKey(out, 0, noise(16)).str(noise(40));
        }
        return out;
    }

    private RdbBuilder overwrittenName() {
        return file.key(0, "page\u00f4\u00b9\u0001\u00eeC".getBytes(ISO_8859_1));
    }

    private void assertInventsNone(byte[] damaged, int mostLost) throws IOException {
        try (Salvaged result = Salvaged.of(damaged)) {
            assertThat(result.keys()).isSubsetOf(real).hasSizeGreaterThanOrEqualTo(real.size() - mostLost);
        }
    }

    @Test
    void aZeroAtTheEndOfNoiseMakesNoKeyOfTheLastMembersOfASet() throws IOException {
        textKeys(file, 3).u8(NOT_A_TYPE).raw(noise(512)).u8(0).str("last but one", "last member");
        assertInventsNone(beyondRepair(textKeys(file, 10)), 0);
    }

    @Test
    void stringsThatAreAllUnlikeCostOneKeyAtMost() throws IOException {
        textKeys(file, 3).u8(NOT_A_TYPE).raw(noise(512));
        for (String name : List.of("alpha", "bravo", "charlie", "delta", "echo", "foxtrot", "golf")) {
            realKey(file, 0, name.getBytes(ISO_8859_1)).str("some longer text");
        }
        assertInventsNone(beyondRepair(file), 1);
    }

    @Test
    void aLengthThatEndsAtTheNextKeyMakesNoKeyOfAnOverwrittenName() throws IOException {
        textKeys(file, 100);
        overwrittenName().str(noise(600));
        assertInventsNone(beyondRepair(textKeys(file, 100)), 0);
    }

    @Test
    void aRareBinaryNameWithALargeValueIsStillKept() throws IOException {
        realKey(textKeys(file, 100), 0, "\u00ac\u00ed\u0000\u0005t:one".getBytes(ISO_8859_1))
                .str(noise(600));
        assertInventsNone(beyondRepair(textKeys(file, 100)), 0);
    }

    @Test
    void noiseThatReadsAsALibraryVouchesForNoName() throws IOException {
        textKeys(file, 100);
        overwrittenName()
                .str(noise(20))
                .u8(246)
                .str(noise(200), noise(30))
                .u8(0)
                .str(noise(300));
        assertInventsNone(beyondRepair(textKeys(file.u8(NOT_A_TYPE), 100)), 0);
    }

    @Test
    void theFirstKeySwallowsNoneThoughNothingIsKnownOfThemYet() throws IOException {
        file.key(0, noise(16))
                .str(binaryKeys(new RdbBuilder().raw(noise(500)), 100).bytes());
        assertInventsNone(beyondRepair(binaryKeys(file, 300)), 3);
    }

    @Test
    void swallowedKeysAreNoticedThoughASecondHoleBreaksThemOff() throws IOException {
        binaryKeys(file, 300);
        RdbBuilder swallowed = binaryKeys(new RdbBuilder().raw(noise(500)), 100);
        file.key(0, noise(16)).str(swallowed.u8(NOT_A_TYPE).raw(noise(500)).bytes());
        assertInventsNone(beyondRepair(binaryKeys(file, 100)), 3);
    }

    @Test
    void aRandomNameThatLooksFamiliarDoesNotDiscreditThoseBeforeIt() throws IOException {
        byte[] first = noise(16);
        binaryKeys(binaryKeys(file, 20).raw(new byte[512]), 10);
        realKey(file, 0, first).str("value");
        binaryKeys(binaryKeys(file, 50).raw(new byte[512]), 200);
        byte[] twin = first.clone();
        IntStream.range(0, 16).filter(i -> twin[i] < 0).forEach(i -> twin[i] ^= 1);
        assertInventsNone(beyondRepair(realKey(file, 0, twin).str("value")), 10);
    }

    @Test
    void keysWithBinaryNamesKeepTheirExpiries() throws IOException {
        for (int i = 0; i < 400; i++) {
            binaryKeys(i % 2 == 0 ? file.expiresAtMillis(4_102_444_800_000L) : file, 1);
            file.raw(new byte[i == 200 ? 512 : 0]);
        }
        try (Salvaged result = Salvaged.of(beyondRepair(file))) {
            assertThat(result.findings(Kind.LOST_RANGE)).hasSize(1);
        }
    }

    @Test
    void noiseUpToTheEndIsNotTakenForACutAfterABinaryName() throws IOException {
        binaryKeys(file, 300).key(0, noise(16)).str(noise(12));
        assertInventsNone(file.u8(2).len(5000).raw(noise(200)).bytes(), 0);
    }
}
