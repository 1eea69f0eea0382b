package io.rdbkit.reader.resync;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.FileHeader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResynchroniserTest {
    private static final FileHeader HEADER = new FileHeader(10, Dialect.REDIS, Map.of());

    private static RdbBuilder counters(RdbBuilder file, String prefix, int count, List<Integer> starts) {
        Random random = new Random(count);
        for (int i = 0; i < count; i++) {
            starts.add(file.size());
            file.key(0, prefix + (10_000 + i)).intStr(random.nextInt(100_000));
        }
        return file;
    }

    private static Image image(byte[] bytes) throws IOException {
        return Image.open(Source.of(new ByteArrayInputStream(bytes), "test"));
    }

    private static long next(byte[] bytes, long soundUntil, long from) throws IOException {
        try (Image image = image(bytes);
                Resynchroniser search = new Resynchroniser(image, HEADER)) {
            search.learn(FileHeader.SIZE, soundUntil);
            return search.next(from);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void findsTheFirstWholeRecordAfterAHole(boolean zeroed) throws IOException {
        List<Integer> starts = new ArrayList<>();
        byte[] sound = counters(RdbBuilder.redis(10), "count:", 2000, starts).end();
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            int from = 4000 + random.nextInt(4000);
            byte[] hole = new byte[4096];
            if (!zeroed) {
                random.nextBytes(hole);
            }
            byte[] bytes = sound.clone();
            System.arraycopy(hole, 0, bytes, from, hole.length);
            int expected = starts.stream()
                    .filter(start -> start > from && Arrays.equals(bytes, start, start + 99, sound, start, start + 99))
                    .findFirst()
                    .orElseThrow();
            assertThat(next(bytes, from, from)).as("hole at %d", from).isEqualTo(expected);
        }
    }

    @Test
    void findsRecordsWithNothingToLearnFrom() throws IOException {
        List<Integer> starts = new ArrayList<>();
        byte[] bytes = counters(RdbBuilder.redis(10), "count:", 100, starts).end();
        assertThat(next(bytes, 0, starts.get(5) + 1)).isEqualTo((long) starts.get(6));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 100})
    void passesOverASnapshotInAValueEvenIfItHasLostItsStart(int lostByteCount) throws IOException {
        byte[] inner =
                counters(RdbBuilder.redis(10), "count:", 200, new ArrayList<>()).end();
        Arrays.fill(inner, 0, lostByteCount, (byte) 0);
        RdbBuilder file = counters(RdbBuilder.redis(10), "count:", 100, new ArrayList<>());
        int damaged = file.size();
        List<Integer> later = new ArrayList<>();
        byte[] bytes =
                counters(file.key(0, "backup").str(inner), "count:", 100, later).end();
        assertThat(next(bytes, damaged, damaged + 1)).isEqualTo((long) later.get(0));
    }

    @Test
    void findsNothingInZerosOrNoise() throws IOException {
        byte[] bytes = new byte[2 << 20];
        assertThat(next(bytes, 0, 0)).isEqualTo(Resynchroniser.NONE);
        new Random(2).nextBytes(bytes);
        assertThat(next(bytes, 0, 0)).isEqualTo(Resynchroniser.NONE);
    }

    @Test
    void doesLinearWorkWhenEveryCandidateClaimsTheRestOfTheFile() throws IOException {
        RdbBuilder file = new RdbBuilder();
        while (file.size() < 1 << 20) {
            // Each is also a sound member of all the sets before it.
            file.str(new RdbBuilder().key(2, "set:" + file.size()).len(1 << 30).bytes());
        }
        try (Image image = image(file.bytes());
                Resynchroniser search = new Resynchroniser(image, HEADER)) {
            assertThat(search.next(0)).isEqualTo(Resynchroniser.NONE);
            assertThat(search.probe().work()).isBetween(image.size(), 100 * image.size());
        }
    }
}
