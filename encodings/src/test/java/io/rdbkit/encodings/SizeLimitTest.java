package io.rdbkit.encodings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SizeLimitTest {
    @ParameterizedTest
    @EnumSource
    void growthPastOneGibibyteIsRefused(Kind kind) {
        PackedList list = kind.withCapacity(513 << 20);
        PackedValue mebibyte = Samples.string(1 << 20);
        for (int i = 0; i < 512; i++) {
            list.addLast(mebibyte);
        }
        int byteCount = list.byteCount();
        assertThatThrownBy(() -> list.addAll(list))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageEndingWith("past the limit of 1073741824");
        assertThat(list.byteCount()).isEqualTo(byteCount);
        assertThat(list.get(511).hasValue(mebibyte)).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void anEditThatIsOneByteOverChangesNothing(Kind kind) {
        Random random = new Random(2);
        int refusals = 0;
        for (int round = 0; round < 3000; round++) {
            byte[] before = kind.of(Samples.values(random, 8).toArray()).toByteArray();
            Consumer<PackedList> edit = edit(random);
            PackedList unlimited = kind.from(before);
            edit.accept(unlimited);
            if (unlimited.byteCount() > before.length) {
                PackedBuffer list = (PackedBuffer) kind.from(before);
                list.maxByteCount = unlimited.byteCount() - 1;
                PackedEntry last = list.get(-1);
                assertThatThrownBy(() -> edit.accept(list)).isInstanceOf(IllegalStateException.class);
                assertThat(list.toByteArray()).isEqualTo(before);
                assertThat(last.next()).isEmpty();
                refusals++;
            }
        }
        assertThat(refusals).isGreaterThan(1000);
    }

    @ParameterizedTest
    @EnumSource
    void aListMayReachTheLimitExactly(Kind kind) {
        PackedBuffer list = (PackedBuffer) kind.of("a");
        list.maxByteCount = kind.of("a", "b").byteCount();
        list.addLast(PackedValue.of("b"));
        assertThat(list.byteCount()).isEqualTo(list.maxByteCount);
    }

    private static Consumer<PackedList> edit(Random random) {
        PackedValue value = Samples.value(random);
        PackedValue other = Samples.value(random);
        int index = random.nextInt(8);
        return switch (random.nextInt(6)) {
            case 0 -> list -> list.get(index).insertBefore(value);
            case 1 -> list -> list.get(index).replace(value);
            case 2 -> list -> list.get(index).delete();
            case 3 -> list -> list.addAll(Kind.ZIPLIST.of(value, other));
            case 4 -> list -> list.asHash().remove(list.get(index & ~1).value());
            default -> list -> list.asHash().put(value, other);
        };
    }
}
