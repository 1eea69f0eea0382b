package io.rdbkit.converter.spill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.reader.Bytes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpillTest {
    /** From all in memory, through one division into partitions, to two; and one group far larger than memory. */
    @ParameterizedTest
    @CsvSource({"0, 1, 4096", "1000, 300, 1000000", "20000, 9000, 16384", "2000, 1900, 192", "10000, 2, 2048"})
    void groupsAsAMapDoes(int count, int range, int memoryBytes) throws IOException {
        KeyedHash hash = new KeyedHash(1, 2);
        Random random = new Random(count);
        try (HashGroups groups = new HashGroups(3, memoryBytes)) {
            for (int round = 0; round < 2; round++) {
                Map<Integer, List<Long>> expected = new HashMap<>();
                for (long i = 0; i < count; i++) {
                    int name = random.nextInt(range);
                    expected.computeIfAbsent(name, unused -> new ArrayList<>()).add(i);
                    hash.begin().add(name).end();
                    groups.add(hash, i);
                }
                assertThat(drain(groups).equals(new HashSet<>(expected.values())))
                        .isTrue();
            }
        }
    }

    private static Set<List<Long>> drain(HashGroups groups) throws IOException {
        Map<Long, List<Long>> repeats = new HashMap<>();
        Set<List<Long>> found = new HashSet<>();
        groups.drain(new HashGroups.Visitor() {
            @Override
            public void repeat(long[] first, int firstAt, long[] later, int laterAt) {
                repeats.computeIfAbsent(first[firstAt + 2], unused -> new ArrayList<>())
                        .add(later[laterAt + 2]);
            }

            @Override
            public void group(long[] first, int firstAt) {
                List<Long> group = new ArrayList<>(List.of(first[firstAt + 2]));
                group.addAll(repeats.getOrDefault(first[firstAt + 2], List.of()));
                found.add(group);
            }
        });
        return found;
    }

    /** From all in memory, through one merge, to more runs than are merged at once. */
    @ParameterizedTest
    @CsvSource({"0, 4096", "256, 4096", "257, 4096", "20000, 16384", "20000, 512"})
    void sortsAsAStableSortDoes(int count, int memoryBytes) throws IOException {
        Random random = new Random(count);
        List<List<Long>> expected = new ArrayList<>();
        List<List<Long>> found = new ArrayList<>();
        try (EntrySorter sorter = new EntrySorter(2, memoryBytes)) {
            for (long i = 0; i < count; i++) {
                long key = random.nextLong() >> random.nextInt(64);
                expected.add(List.of(key, i));
                sorter.add(key, i);
            }
            while (sorter.next()) {
                found.add(List.of(sorter.get(0), sorter.get(1)));
            }
        }
        expected.sort(Comparator.comparing(entry -> entry.get(0)));
        assertThat(found).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 100_000})
    void findsNamesAgain(int nameLength) throws IOException {
        try (NameLog log = new NameLog(2)) {
            NameLog.Writer writer = log.newWriter();
            long[] positions = new long[30];
            for (int i = 0; i < positions.length; i++) {
                byte[] name = (i + "x".repeat(nameLength)).getBytes(UTF_8);
                positions[i] = writer.add(name, 0, name.length, new long[] {i - 2, Long.MAX_VALUE}) + writer.commit();
            }
            for (int i = 0; i < positions.length; i++) {
                NameLog.Named named = log.read(positions[i]);
                assertThat(named.name()).isEqualTo(Bytes.of(i + "x".repeat(nameLength)));
                assertThat(named.number(0)).isEqualTo(i - 2);
                assertThat(named.number(1)).isEqualTo(Long.MAX_VALUE);
            }
        }
    }
}
