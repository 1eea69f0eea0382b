package io.rdbkit.inspector.check.diff;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListAlignmentTest {
    @Test
    void whatItLeavesUnmentionedIsTheSameInBothLists() throws IOException {
        Random random = new Random(16);
        for (int round = 0; round < 400; round++) {
            int distinct = List.of(1, 2, 10, 1_000_000).get(round % 4);
            List<Long> before = randomList(random, random.nextInt(round % 3 == 0 ? 8 : 1500), distinct);
            List<Long> after = new ArrayList<>(before);
            for (int edits = random.nextInt(6); edits > 0; edits--) {
                int at = random.nextInt(after.size() + 1);
                after.subList(at, Math.min(after.size(), at + random.nextInt(edits == 5 ? 400 : 3)))
                        .clear();
                after.addAll(at, randomList(random, random.nextInt(edits == 4 ? 400 : 3), distinct));
            }
            List<long[]> changes = align(before, after);
            assertThat(without(before, changes, 0)).isEqualTo(without(after, changes, 1));
            assertThat(changes.isEmpty()).isEqualTo(before.equals(after));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 1000000", "0, 1, 1000000", "3, 3, 10", "500, 500, 1000000", "50000, 0, 2", "20000, 20000, 1000"})
    void countsEachPushAndPopOfAQueueOnce(int pushes, int pops, int distinct) throws IOException {
        Random random = new Random(1);
        List<Long> before = randomList(random, 60_000, distinct);
        List<Long> after = randomList(random, pushes, distinct);
        after.addAll(before.subList(0, before.size() - pops));
        assertThat(align(before, after)).hasSize(pushes + pops);
    }

    private static List<Long> randomList(Random random, int length, int distinct) {
        return new ArrayList<>(random.longs(length, 0, distinct).boxed().toList());
    }

    private static List<Long> without(List<Long> list, List<long[]> changes, int side) {
        Set<Long> changed = changes.stream().map(change -> change[side]).collect(Collectors.toSet());
        return IntStream.range(0, list.size())
                .filter(index -> !changed.contains((long) index))
                .mapToObj(list::get)
                .toList();
    }

    private static List<long[]> align(List<Long> before, List<Long> after) throws IOException {
        List<long[]> changes = new ArrayList<>();
        try (ElementHashes hashes = new ElementHashes()) {
            for (long element : Stream.concat(before.stream(), after.stream()).toList()) {
                hashes.add(element * 0xC2B2AE3D27D4EB4FL);
            }
            ListAlignment.run(
                    hashes.sequence(0, before.size()),
                    hashes.sequence(before.size(), hashes.count()),
                    (first, second) -> changes.add(new long[] {first, second}));
        }
        return changes;
    }
}
