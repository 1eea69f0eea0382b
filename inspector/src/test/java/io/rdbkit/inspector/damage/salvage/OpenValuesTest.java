package io.rdbkit.inspector.damage.salvage;

import static io.rdbkit.inspector.damage.salvage.Salvaged.beyondRepair;
import static io.rdbkit.inspector.damage.salvage.SalvagerTest.keys;
import static io.rdbkit.inspector.damage.salvage.SalvagerTest.noise;
import static io.rdbkit.inspector.damage.salvage.SalvagerTest.pages;
import static io.rdbkit.inspector.damage.salvage.SalvagerTest.zeroed;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.inspector.SalvageFinding;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.inspector.SalvageOptions;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damage inside a value, and what the report says of it. */
class OpenValuesTest {
    private int hashStart;

    private static RdbBuilder start(boolean hasHint, int keyCount) {
        RdbBuilder file = RdbBuilder.redis(12).selectDb(0);
        return hasHint ? file.resizeDb(keyCount, 0) : file;
    }

    /** 2,000 keys round a hash whose fields read as string keys, but for the first. */
    private byte[] withHash(boolean hasHint, String fieldPrefix) {
        RdbBuilder file = pages(start(hasHint, 2001), "page:", 1000, 2000);
        hashStart = file.size();
        file.key(24, "big").le(4_102_444_800_000L, 8).len(20_001).len(1).str("first", "value");
        return pages(pages(file, fieldPrefix, 1000, 21_000), "page:", 2000, 3000)
                .end();
    }

    private byte[] holed(byte[] bytes) {
        return zeroed(bytes, hashStart + 8000, hashStart + 12_096);
    }

    @Test
    void theFieldsOfACutHashAreNoKeys() throws IOException {
        byte[] bytes = withHash(false, "page:");
        try (Salvaged result = Salvaged.of(Arrays.copyOf(bytes, hashStart + 40_000))) {
            assertThat(result.keys()).isEqualTo(keys("0/page:", 1000, 2000));
            assertThat(result.names(Kind.LOST_KEY)).containsExactly("big");
        }
    }

    @Test
    void theSizeHintSaysExactlyWhereKeysResume() throws IOException {
        try (Salvaged result = Salvaged.of(holed(withHash(true, "page:")))) {
            assertThat(result.keys()).isEqualTo(keys("0/page:", 1000, 3000));
            for (Kind doubt : new Kind[] {Kind.AMBIGUOUS_RANGE, Kind.GUESSED_DATABASE, Kind.SUSPECT_EXPIRY}) {
                assertThat(result.findings(doubt)).isEmpty();
            }
        }
    }

    @Test
    void withoutAHintTheirLooksDo() throws IOException {
        try (Salvaged result = Salvaged.of(holed(withHash(false, "sess:")))) {
            assertThat(result.keys()).isEqualTo(keys("0/page:", 1000, 3000));
        }
    }

    @Test
    void whatCouldBeEitherIsLeftOutAndReported() throws IOException {
        try (Salvaged result = Salvaged.of(holed(withHash(false, "page:")))) {
            assertThat(result.keys()).isSubsetOf(keys("0/page:", 1000, 3000)).hasSizeBetween(1880, 1999);
            assertThat(result.findings(Kind.LOST_KEY)).hasSize(1);
            assertThat(result.findings(Kind.AMBIGUOUS_RANGE))
                    .extracting(SalvageFinding::endOffset)
                    .containsExactly(result.findings(Kind.LOST_RANGE).get(0).endOffset());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"page:", "sess:"})
    void theFieldsOfAHashThatLostItsStartAreNoKeys(String fieldPrefix) throws IOException {
        byte[] bytes = withHash(true, fieldPrefix);
        try (Salvaged result = Salvaged.of(zeroed(bytes, hashStart, hashStart + 512))) {
            assertThat(result.keys()).isSubsetOf(keys("0/page:", 1000, 3000)).hasSizeGreaterThanOrEqualTo(1980);
        }
    }

    @Test
    void aDatabaseOfStringsAfterAHoleIsNotTakenForAHash() throws IOException {
        RdbBuilder file = pages(start(true, 105), "page:", 100, 200).raw(new byte[512]);
        try (Salvaged result = Salvaged.of(beyondRepair(pages(file, "page:", 200, 700)))) {
            assertThat(result.keys()).containsAll(keys("1/page:", 200, 700));
        }
    }

    @Test
    void recordsInACutStringAreNoKeys() throws IOException {
        byte[] inner = pages(new RdbBuilder(), "page:", 500, 900).bytes();
        byte[] bytes = pages(start(true, 101), "page:", 100, 200)
                .key(0, "copy")
                .str(inner)
                .bytes();
        try (Salvaged result = Salvaged.of(Arrays.copyOf(bytes, bytes.length - 100))) {
            assertThat(result.keys()).isEqualTo(keys("0/page:", 100, 200));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHoleInsideOneStringMakesItSuspect(boolean isNoise) throws IOException {
        RdbBuilder file = pages(start(true, 21), "page:", 100, 110);
        int at = file.size() + 1000;
        byte[] bytes = pages(file.key(0, "essay").str("some text ".repeat(500)), "page:", 110, 120)
                .end();
        System.arraycopy(isNoise ? noise(512) : new byte[512], 0, bytes, at, 512);
        try (Salvaged result = Salvaged.of(bytes)) {
            assertThat(result.names(Kind.SUSPECT_VALUE)).containsExactly("essay");
        }
    }

    @Test
    void zerosAfterACutAreNoElementsOfAPartialKey() throws IOException {
        Object[] members = keys("member-", 100, 150).toArray();
        byte[] bytes = start(true, 1)
                .key(2, "set")
                .len(5000)
                .str(members)
                .raw(new byte[600])
                .bytes();
        try (Salvaged result = Salvaged.of(bytes, SalvageOptions.defaults().withPartialValuesKept(true))) {
            result.assertSameDataAs(start(true, 1)
                    .key(2, "set")
                    .len(48)
                    .str(Arrays.copyOf(members, 48))
                    .end());
        }
    }

    @Test
    void aStreamThatVerifyWarnsOfIsSuspect() throws IOException {
        try (Salvaged result =
                Salvaged.of(Dumps.named("redis-6.2/dead-stream-node").bytes())) {
            assertThat(result.findings(Kind.SUSPECT_VALUE))
                    .extracting(SalvageFinding::reason)
                    .containsOnly("`verify` warns of this stream");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPartialSalvageKeepsAllButARepeat(boolean isPacked) throws IOException {
        Object[] repeating = {"a", "first", "b", "2", "a", "second", "c", "3"};
        RdbBuilder file = start(true, 1);
        byte[] bytes = (isPacked
                        ? file.key(16, "hash").str(RdbBuilder.listpack(repeating))
                        : file.key(4, "hash").len(4).str(repeating))
                .endWithZeroChecksum();
        try (Salvaged result = Salvaged.of(bytes, SalvageOptions.defaults().withPartialValuesKept(true))) {
            result.assertSameDataAs(start(true, 1)
                    .key(4, "hash")
                    .len(3)
                    .str("a", "first", "b", "2", "c", "3")
                    .end());
            assertThat(result.findings(Kind.PARTIAL_KEY))
                    .extracting(SalvageFinding::reason)
                    .containsExactly("whole, but for 1 repeated element");
        }
    }
}
