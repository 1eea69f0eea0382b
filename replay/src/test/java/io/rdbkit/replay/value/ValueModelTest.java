package io.rdbkit.replay.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Seeded changes to each structure, beside a plain collection, as it grows over many pages and shrinks again. */
class ValueModelTest {
    private static final int STEPS = 60_000;

    private final Random random = new Random(14);

    private static Slice slice(String text) {
        return Slice.of(text.getBytes(ISO_8859_1));
    }

    private String text() {
        int shape = random.nextInt(2000);
        return random.nextInt(50) + "x".repeat(shape == 0 ? random.nextInt(60_000, 70_000) : shape < 400 ? shape : 0);
    }

    /** The first half of the steps mostly adds, and the second mostly removes. */
    private boolean adds(int step) {
        return random.nextInt(5) < (step < STEPS / 2 ? 4 : 1);
    }

    @Test
    void aTableIsAMap() {
        NameTable table = new NameTable();
        Map<String, String> model = new HashMap<>();
        for (int step = 0; step < STEPS; step++) {
            String name = "name" + random.nextInt(5000);
            if (adds(step)) {
                model.put(name, text());
                table.put(slice(name), slice(model.get(name)));
            } else {
                assertThat(table.remove(slice(name))).isEqualTo(model.remove(name) != null);
            }
            if (step % 5000 == 0) {
                Map<String, String> walked = new HashMap<>();
                for (long entry = table.first(); entry != NameTable.NONE; entry = table.next(entry)) {
                    assertThat(walked.put(
                                    table.name(entry).latin1(),
                                    table.value(entry).latin1()))
                            .isNull();
                }
                assertThat(walked.equals(model)).isTrue();
            }
        }
    }

    @Test
    void aListIsAList() {
        ListValue list = new ListValue();
        List<String> model = new ArrayList<>();
        for (int step = 0; step < STEPS; step += 4) {
            String text = text();
            int index = random.nextBoolean() ? random.nextInt(model.size() + 1) : random.nextInt(2) * model.size();
            if (adds(step) || model.size() < 2) {
                list.insert(index, slice(text));
                model.add(index, text);
            } else if (step % 3 == 0) {
                list.set(index % model.size(), slice(text));
                model.set(index % model.size(), text);
            } else if (step % 3 == 1) {
                list.keep(1, model.size() - 1);
                model = new ArrayList<>(model.subList(1, model.size() - 1));
            } else {
                boolean fromTail = random.nextBoolean();
                list.removeEqual(slice(text), 2, fromTail);
                for (int left = 2; left > 0 && model.contains(text); left--) {
                    model.remove(fromTail ? model.lastIndexOf(text) : model.indexOf(text));
                }
            }
            if (step % 1000 == 0) {
                assertThat(IntStream.range(0, list.size())
                                .mapToObj(i -> list.get(i).latin1())
                                .toList()
                                .equals(model))
                        .isTrue();
            }
        }
    }

    @Test
    void aSortedSetKeepsItsRanks() {
        SortedSetValue set = new SortedSetValue();
        Map<String, Integer> scores = new HashMap<>();
        List<String> model = new ArrayList<>();
        Comparator<String> order =
                Comparator.<String>comparingInt(scores::get).thenComparing(Comparator.naturalOrder());
        for (int step = 0; step < STEPS; step++) {
            if (adds(step) || model.isEmpty()) {
                String member = "m" + random.nextInt(40_000);
                int score = random.nextInt(100);
                if (scores.containsKey(member)) {
                    model.remove(Collections.binarySearch(model, member, order));
                    set.setScore(set.find(slice(member)), score);
                } else {
                    set.addScored(slice(member), score);
                }
                scores.put(member, score);
                model.add(~Collections.binarySearch(model, member, order), member);
            } else {
                int rank = random.nextBoolean() ? 0 : random.nextInt(model.size());
                assertThat(set.name(set.entryAt(rank)).latin1()).isEqualTo(model.get(rank));
                scores.remove(model.remove(rank));
                set.removeRanks(rank, rank + 1);
            }
        }
        assertThat(set.size()).isEqualTo(model.size());
    }

    @Test
    void aRankTakesFewComparisonsHoweverLargeTheSet() {
        LongSequence sequence = new LongSequence();
        IntStream.range(0, 300_000).forEach(number -> sequence.insert(number, number));
        int[] comparisons = {0};
        assertThat(sequence.countWhile(number -> ++comparisons[0] > 0 && number < 123_456))
                .isEqualTo(123_456);
        assertThat(comparisons[0]).isLessThan(30);
    }
}
