package io.rdbkit.encodings;

import static io.rdbkit.encodings.Samples.hex;
import static io.rdbkit.encodings.Samples.walk;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.fixtures.RdbBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CursorTest {
    private static EntryCursor cursor(String name) {
        return switch (name) {
            case "ziplist" -> new ZiplistCursor();
            case "listpack" -> new ListpackCursor();
            case "zipmap" -> new ZipmapCursor();
            default -> new IntsetCursor();
        };
    }

    private static byte[] sample(String name) {
        Object[] entries = {"", 7, -100, "a".repeat(70), 4000, 30_000, "b".repeat(260), 1 << 20, 1 << 30, Long.MIN_VALUE
        };
        return switch (name) {
            case "ziplist" -> RdbBuilder.ziplist(entries);
            case "listpack" -> RdbBuilder.listpack(entries);
            case "zipmap" ->
                new RdbBuilder()
                        .hex("02  01 61  02 01 6869 00  01 62  fe 04010000 00")
                        .raw("c".repeat(260))
                        .u8(0xFF)
                        .bytes();
            default -> RdbBuilder.intset(8, Long.MIN_VALUE, -1, 0, Long.MAX_VALUE);
        };
    }

    @Test
    void eachDocumentedExampleDecodes() {
        assertThat(walk(new ZiplistCursor(), hex("12000000 0d000000 0200  00 01 61  03 c0 6627  ff")))
                .containsExactly(PackedValue.of("a"), PackedValue.of(10086));
        assertThat(walk(new ListpackCursor(), hex("0e000000 0200  81 61 02  f1 6627 03  ff")))
                .containsExactly(PackedValue.of("a"), PackedValue.of(10086));
        assertThat(walk(new IntsetCursor(), hex("02000000 02000000  ffff 6627")))
                .containsExactly(PackedValue.of(-1), PackedValue.of(10086));
        ZipmapCursor zipmap = new ZipmapCursor();
        assertThat(walk(zipmap, hex("01  01 61  02 01 6869 00  ff")))
                .containsExactly(PackedValue.of("a"), PackedValue.of("hi"));
        assertThat(zipmap.spareLength()).isOne();
    }

    @Test
    void cursorsReadWhatAnIndependentBuilderWrites() {
        List<PackedValue> values = Samples.values(new Random(5), 2000);
        assertThat(walk(new ZiplistCursor(), RdbBuilder.ziplist(Samples.plain(values))))
                .isEqualTo(values);
        assertThat(walk(new ListpackCursor(), RdbBuilder.listpack(Samples.plain(values))))
                .isEqualTo(values);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fe", "ff"})
    void aZipmapCountFrom254OnSaysToWalk(String count) {
        assertThat(walk(new ZipmapCursor(), hex(count + "01 61  01 00 62  ff")))
                .containsExactly(PackedValue.of("a"), PackedValue.of("b"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ziplist  | 0a000000 0a000000 00ff                     | 0  | at least 11 bytes
            ziplist  | 0c000000 0a000000 0000 ff                  | 0  | size, 11
            ziplist  | 0b000000 0b000000 0000 ff                  | 4  | offset, under 11
            ziplist  | 0b000000 0a000000 0000 00                  | 10 | end mark
            ziplist  | 0d000000 0a000000 0200 00f1 ff             | 8  | count, 1
            ziplist  | 0d000000 0b000000 0100 00f1 ff             | 4  | offset, 10
            ziplist  | 0d000000 0a000000 0100 01f1 ff             | 10 | previous entry
            ziplist  | 0d000000 0a000000 0100 00c1 ff             | 11 | tag
            ziplist  | 0d000000 0a000000 0100 fff1 ff             | 10 | a ziplist entry
            ziplist  | 11000000 0a000000 0100 0080ffffffff ff     | 10 | 6 bytes that are left
            listpack | 09000000 0200 0101 ff                      | 4  | count, 1
            listpack | 09000000 0100 f501 ff                      | 6  | tag
            listpack | 09000000 0100 ff01 ff                      | 6  | tag
            listpack | 0a000000 0100 010081 ff                    | 7  | back length of 1
            listpack | 0d000000 0100 f0fbffff7f05 ff              | 6  | 6 bytes that are left
            zipmap   | 01 0161 ff                                 | 3  | value
            zipmap   | 02 0161 010062 ff                          | 0  | count, 2
            zipmap   | 01 0161 010562 ff                          | 3  | 3 bytes that are left
            intset   | 03000000 00000000                          | 0  | width
            intset   | 08000000 00000020                          | 4  | fills 0 bytes
            intset   | 02000000 02000000 0100 0100                | 10 | above 1
            """)
    void damageIsReportedWhereItIs(String name, String bytes, int offset, String expected) {
        EncodingException damage = catchThrowableOfType(EncodingException.class, () -> walk(cursor(name), hex(bytes)));
        assertThat(damage.offset()).isEqualTo(offset);
        assertThat(damage.expected()).contains(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ziplist", "listpack", "zipmap", "intset"})
    void damageRaisesOnlyEncodingExceptionWhateverLiesAroundIt(String name) {
        Random random = new Random(6);
        EntryCursor cursor = cursor(name);
        byte[] sound = sample(name);
        int refused = 0;
        for (int round = 0; round < 20_000; round++) {
            byte[] damaged = mutate(sound, random, name.endsWith("list") || name.endsWith("pack"));
            byte[] surrounded = new byte[damaged.length + 32];
            random.nextBytes(surrounded);
            System.arraycopy(damaged, 0, surrounded, 16, damaged.length);
            String alone = outcome(cursor, damaged, 0, damaged.length);
            assertThat(outcome(cursor, surrounded, 16, damaged.length)).isEqualTo(alone);
            refused += alone.startsWith("at byte") ? 1 : 0;
        }
        assertThat(refused).isBetween(1000, 19_900);
    }

    @ParameterizedTest
    @EnumSource
    void damagedBytesThatPassValidationAreSafeToEdit(Kind kind) {
        Random random = new Random(7);
        byte[] sound = sample(kind.name().toLowerCase(Locale.ROOT));
        int edited = 0;
        for (int round = 0; round < 5000; round++) {
            byte[] damaged = mutate(sound, random, true);
            if (!outcome(kind.cursor(), damaged, 0, damaged.length).startsWith("at byte")) {
                PackedList list = kind.from(damaged);
                List<PackedValue> model = new ArrayList<>(list.values());
                model.add(0, list.addFirst(Samples.value(random)).value());
                model.remove(model.size() - 1);
                list.deleteRange(-1, 1);
                assertThat(walk(kind.cursor(), list.toByteArray())).isEqualTo(model);
                edited++;
            }
        }
        assertThat(edited).isGreaterThan(500);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ziplist", "listpack", "zipmap", "intset"})
    void aWalkAllocatesNothing(String name) {
        EntryCursor cursor = cursor(name);
        byte[] bytes = sample(name);
        int entryCount = walk(cursor, bytes).size();
        int[] visited = {0};
        long allocated = Allocation.during(() -> {
            for (int round = 0; round < 50_000; round++) {
                for (cursor.reset(bytes, 0, bytes.length); cursor.next(); ) {
                    visited[0]++;
                }
            }
        });
        assertThat(visited[0]).isEqualTo(50_000 * entryCount);
        // The JVM may allocate a little for itself; one object for each walk would be 16 times this.
        assertThat(allocated).isLessThan(50_000);
    }

    private static byte[] mutate(byte[] sound, Random random, boolean startsWithSize) {
        byte[] bytes = Arrays.copyOf(sound, random.nextBoolean() ? sound.length : random.nextInt(sound.length + 4));
        if (bytes.length != sound.length && bytes.length > 4) {
            // Mended, so that the damage gets past the first checks.
            bytes[bytes.length - 1] = (byte) 0xFF;
            if (startsWithSize) {
                Endian.putIntLe(bytes, 0, bytes.length);
            }
        }
        for (int i = random.nextInt(4); i > 0 && bytes.length > 0; i--) {
            bytes[random.nextInt(bytes.length)] =
                    (byte) (random.nextBoolean() ? random.nextInt() : random.nextInt(-17, 2));
        }
        return bytes;
    }

    private static String outcome(EntryCursor cursor, byte[] array, int offset, int length) {
        try {
            int hash = 0;
            for (cursor.reset(array, offset, length); cursor.next(); ) {
                hash = 31 * hash + PackedValue.at(cursor).hashCode();
            }
            return "values with the hash " + hash;
        } catch (EncodingException damage) {
            return damage.getMessage();
        }
    }
}
