package io.rdbkit.encodings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RandomEditsTest {
    @ParameterizedTest
    @EnumSource
    void editsAgreeWithAPlainList(Kind kind) {
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            PackedList list = kind.of();
            List<PackedValue> model = new ArrayList<>();
            for (int step = 0; step < 150; step++) {
                edit(random, list, model);
                check(kind, list, model, "seed " + seed + ", step " + step);
            }
        }
    }

    private static void edit(Random random, PackedList list, List<PackedValue> model) {
        PackedValue value = Samples.value(random);
        int index = model.isEmpty() ? 0 : random.nextInt(model.size());
        int eitherIndex = random.nextBoolean() ? index : index - model.size();
        switch (model.size() > 60 ? 6 : random.nextInt(model.isEmpty() ? 2 : 10)) {
            case 0 -> model.add(0, list.addFirst(value).value());
            case 1 -> {
                list.addLast(value);
                model.add(value);
            }
            case 2 -> {
                assertThat(list.get(eitherIndex).insertBefore(value).hasValue(value))
                        .isTrue();
                model.add(index, value);
            }
            case 3 -> {
                assertThat(list.get(eitherIndex).insertAfter(value).hasValue(value))
                        .isTrue();
                model.add(index + 1, value);
            }
            case 4 -> {
                assertThat(list.get(eitherIndex).replace(value).hasValue(value)).isTrue();
                model.set(index, value);
            }
            case 5 -> {
                model.remove(index);
                assertThat(list.get(eitherIndex).delete().map(PackedEntry::value))
                        .isEqualTo(model.stream().skip(index).findFirst());
            }
            case 6 -> {
                int count = random.nextInt(model.size() / 2 + 2);
                List<PackedValue> range = model.subList(index, Math.min(model.size(), index + count));
                assertThat(list.deleteRange(eitherIndex, count)).isEqualTo(range.size());
                range.clear();
            }
            case 7 -> {
                PackedValue doomed = model.get(index);
                for (Iterator<PackedEntry> entries = (random.nextBoolean() ? list : list.descending()).iterator();
                        entries.hasNext(); ) {
                    if (entries.next().hasValue(doomed)) {
                        entries.remove();
                    }
                }
                model.removeIf(doomed::equals);
            }
            case 8 -> {
                PackedList other = random.nextInt(5) == 0
                        ? list
                        : (random.nextBoolean() ? Kind.ZIPLIST : Kind.LISTPACK)
                                .of(Samples.values(random, random.nextInt(6)).toArray());
                model.addAll(other.values());
                list.addAll(other);
            }
            default -> {
                list.shrinkToFit();
                assertThat(list.find(value).map(PackedEntry::offset))
                        .isEqualTo(Optional.of(model.indexOf(value))
                                .filter(at -> at >= 0)
                                .map(at -> list.get(at).offset()));
            }
        }
    }

    private static void check(Kind kind, PackedList list, List<PackedValue> model, String where) {
        assertThat(Samples.walk(kind.cursor(), list.toByteArray())).as(where).isEqualTo(model);
        assertThat(list.size()).as(where).isEqualTo(model.size());
        List<PackedValue> backwards = new ArrayList<>();
        list.descending().forEach(entry -> backwards.add(entry.value()));
        Collections.reverse(backwards);
        assertThat(backwards).as(where).isEqualTo(model);
        if (kind == Kind.LISTPACK) {
            // With no trace of its history, a listpack is what a fresh one would be: no edit touched a neighbour.
            assertThat(Arrays.mismatch(
                            list.toByteArray(),
                            list.toListpack(Listpack.BackLengthRule.WIDE).toByteArray()))
                    .as(where)
                    .isEqualTo(-1);
        }
    }
}
