package io.rdbkit.encodings;

import io.rdbkit.fixtures.RdbBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Bytes for tests, and random values that crowd round each boundary of either format. */
final class Samples {
    private static final int[] INTEGER_BITS = {0, 4, 7, 12, 15, 23, 31, 63};
    private static final int[] LENGTHS = {1, 63, 126, 247, 249, 251};
    private static final int[] LONG_LENGTHS = {4095, 16378, 16383};
    private static final List<String> NEARLY_INTEGERS =
            List.of("007", "-0", "+1", " 1", "1.0", "-", "9223372036854775808", "-9223372036854775809");

    private Samples() {}

    static byte[] hex(String digits) {
        return new RdbBuilder().hex(digits).bytes();
    }

    static PackedValue string(int length) {
        return PackedValue.of("x".repeat(length));
    }

    /** Half of these make a ziplist entry of 250 to 253 bytes, which is what carries a cascade. */
    static PackedValue value(Random random) {
        int pick = random.nextInt(100);
        if (pick < 50) {
            return bytes(random, 247 + random.nextInt(4));
        }
        if (pick < 75) {
            int bits = INTEGER_BITS[random.nextInt(INTEGER_BITS.length)];
            return PackedValue.of((random.nextBoolean() ? 1L : -1L) * (1L << bits) + random.nextInt(-4, 3));
        }
        if (pick < 78) {
            return PackedValue.of(NEARLY_INTEGERS.get(random.nextInt(NEARLY_INTEGERS.size())));
        }
        int[] lengths = pick < 99 ? LENGTHS : LONG_LENGTHS;
        return bytes(random, lengths[random.nextInt(lengths.length)] + random.nextInt(-1, 3));
    }

    /** Of bytes that could be mistaken for an end mark or a wide field, and of few kinds, so that values repeat. */
    private static PackedValue bytes(Random random, int length) {
        byte[] bytes = new byte[length];
        Arrays.fill(bytes, (byte) random.nextInt(-2, 1));
        if (length > 0) {
            bytes[length - 1] = (byte) random.nextInt('a', 'd');
        }
        return PackedValue.of(bytes);
    }

    static List<PackedValue> values(Random random, int count) {
        return Stream.generate(() -> value(random)).limit(count).toList();
    }

    /** Values as the independent builders take them. */
    static Object[] plain(List<PackedValue> values) {
        return values.stream()
                .map(value -> value.isInteger() ? (Object) value.integer() : value.toByteArray())
                .toArray();
    }

    static List<PackedValue> walk(EntryCursor cursor, byte[] bytes) {
        List<PackedValue> values = new ArrayList<>();
        for (cursor.reset(bytes, 0, bytes.length); cursor.next(); ) {
            values.add(PackedValue.at(cursor));
        }
        return values;
    }
}
