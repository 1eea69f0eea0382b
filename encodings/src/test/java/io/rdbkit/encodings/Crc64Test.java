package io.rdbkit.encodings;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Crc64Test {
    @Test
    void theDocumentedExampleHolds() {
        assertThat(Crc64.update(0, "123456789".getBytes(US_ASCII), 0, 9)).isEqualTo(0xE9C6D914C4B8D9CAL);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 8, 9, 100, 16_383, 16_384, 16_385, 8 * (2048 + 717), 8 * (2049 + 717) + 7, 100_003})
    void wholeContinuedAndCombinedChecksumsEqualTheBitwiseOne(int length) {
        Random random = new Random(length);
        byte[] bytes = new byte[length + 6];
        random.nextBytes(bytes);
        long expected = RdbBuilder.crc64(Arrays.copyOfRange(bytes, 3, 3 + length));
        for (int round = 0; round < 20; round++) {
            int cut = round == 0 ? 0 : random.nextInt(length + 1);
            long first = Crc64.update(0, bytes, 3, cut);
            assertThat(Crc64.update(first, bytes, 3 + cut, length - cut)).isEqualTo(expected);
            assertThat(Crc64.combine(first, Crc64.update(0, bytes, 3 + cut, length - cut), length - cut))
                    .isEqualTo(expected);
        }
    }

    @Test
    void combiningWorksPastFourGibibytesOfZeros() {
        long inSteps = 1;
        for (int i = 0; i < 5 * 1024; i++) {
            inSteps = Crc64.combine(inSteps, 0, 1 << 20);
        }
        assertThat(Crc64.combine(1, 0, 5L << 30)).isEqualTo(inSteps);
    }

    @Test
    void aServersSnapshotEndsWithIt() {
        byte[] file = Dumps.named("redis-6.2/basic").bytes();
        assertThat(Crc64.update(0, file, 0, file.length - 8)).isEqualTo(Endian.getLongLe(file, file.length - 8));
    }
}
