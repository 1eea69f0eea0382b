package io.rdbkit.encodings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PairViewTest {
    @ParameterizedTest
    @EnumSource
    void aHashViewAgreesWithALinkedHashMap(Kind kind) {
        Random random = new Random(3);
        Map<PackedValue, PackedValue> hash = kind.of().asHash();
        Map<PackedValue, PackedValue> model = new LinkedHashMap<>();
        for (int step = 0; step < 1000; step++) {
            PackedValue field = Samples.value(random);
            PackedValue value = Samples.value(random);
            Function<Map<PackedValue, PackedValue>, Object> call = switch (random.nextInt(20)) {
                case 0 -> map -> map.values().removeIf(stored -> stored.compareTo(value) < 0);
                case 1, 2, 3 -> map -> map.remove(field);
                case 4, 5, 6 -> map -> map.get(field);
                default -> map -> map.put(field, value);
            };
            assertThat(call.apply(hash)).isEqualTo(call.apply(model));
            assertThat(new ArrayList<>(hash.entrySet())).isEqualTo(new ArrayList<>(model.entrySet()));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aSortedSetIsOrderedByScoreThenByMemberBytes(Kind kind) {
        Map<PackedValue, Double> set = kind.of().asSortedSet();
        set.put(PackedValue.of("top"), Double.NEGATIVE_INFINITY);
        set.put(PackedValue.of("\u00fc"), 1.0);
        set.put(PackedValue.of(9), 1.0);
        set.put(PackedValue.of(10), 1.0);
        assertThat(set.put(PackedValue.of("top"), Double.POSITIVE_INFINITY)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(set.keySet())
                .containsExactly(
                        PackedValue.of(10), PackedValue.of(9), PackedValue.of("\u00fc"), PackedValue.of("top"));
    }

    @Test
    void everyScoreComesBackWithTheSameBits() {
        DoubleStream edges = DoubleStream.of(-0.0, 0.0, Double.MAX_VALUE, -Double.MIN_NORMAL, 1e17, 0x1p63);
        DoubleStream.concat(edges, new Random(4).longs(2000).mapToDouble(Double::longBitsToDouble))
                .filter(score -> !Double.isNaN(score))
                .boxed()
                .forEach(score -> {
                    Map<PackedValue, Double> set = Listpack.empty().asSortedSet();
                    set.put(PackedValue.of("m"), score);
                    assertThat(set).containsEntry(PackedValue.of("m"), score);
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"nan", "", "1d", "1.5 ", "x"})
    void aScoreThatIsNoNumberIsDamageAndCostsNoMember(String score) {
        PackedList list = Kind.LISTPACK.of("a", 1, "b", score);
        assertThatThrownBy(() -> list.asSortedSet().put(PackedValue.of("a"), 2.0))
                .isInstanceOf(EncodingException.class)
                .hasMessageStartingWith("at byte 14: expected a score");
        assertThat(list.values())
                .containsExactly(PackedValue.of("a"), PackedValue.of(1), PackedValue.of("b"), PackedValue.of(score));
    }

    @Test
    void nanAndHalfAPairAreRefused() {
        assertThatThrownBy(() -> Ziplist.empty().asSortedSet().put(PackedValue.of("a"), Double.NaN))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(Kind.ZIPLIST.of("a")::asHash).hasMessage("pairs need an even number of entries, not 1");
    }
}
