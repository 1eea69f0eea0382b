package io.rdbkit.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.encodings.Listpack;
import io.rdbkit.encodings.PackedList;
import io.rdbkit.encodings.PackedValue;
import io.rdbkit.encodings.Ziplist;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Seeded values like an application's: profiles, leaderboards, queues and cached pages. */
final class SampleValues {
    /** How much data one call of a benchmark covers: too varied for the branch predictor to learn. */
    static final int BYTE_COUNT = 4_000_000;

    private static final List<String> WORDS = List.of(
            "amber", "basket", "cancel", "denver", "editor", "friday", "gold", "hidden", "invoice", "june", "kyoto",
            "laptop", "member", "north", "online", "payment", "queued", "refund", "silver", "trial");

    private final Random random = new Random(1);

    /** Values that total {@link #BYTE_COUNT}, or less than one more. */
    static List<byte[]> collect(Function<SampleValues, byte[]> make) {
        SampleValues samples = new SampleValues();
        List<byte[]> values = new ArrayList<>();
        for (int total = 0; total < BYTE_COUNT; total += values.get(values.size() - 1).length) {
            values.add(make.apply(samples));
        }
        return values;
    }

    byte[] page() {
        return Stream.generate(() -> '"' + word() + "\":\"" + field() + '"')
                .limit(random.nextInt(3, 41))
                .collect(Collectors.joining(",", "{", "}"))
                .getBytes(UTF_8);
    }

    byte[] ziplist() {
        return fill(Ziplist.empty());
    }

    byte[] listpack() {
        return fill(Listpack.empty());
    }

    /** Three hashes for each sorted set and list. */
    private byte[] fill(PackedList list) {
        int kind = random.nextInt(5);
        int count = random.nextInt(5, kind == 0 ? 101 : kind == 1 ? 61 : 41);
        for (int i = 1; i <= count; i++) {
            switch (kind) {
                case 0 -> list.asSortedSet().put(PackedValue.of("player:" + random.nextInt(1_000_000)), score());
                case 1 -> list.addLast(PackedValue.of(field()));
                default ->
                    list.asHash().put(PackedValue.of(WORDS.get(i % WORDS.size()) + "_" + i), PackedValue.of(field()));
            }
        }
        return list.toByteArray();
    }

    private double score() {
        return random.nextInt(100_000) / (random.nextBoolean() ? 1.0 : 100.0);
    }

    private String field() {
        return switch (random.nextInt(5)) {
            case 0 -> Integer.toString(random.nextInt(101));
            case 1 -> Integer.toString(random.nextInt(1_700_000_000, 1_800_000_000));
            case 2 -> HexFormat.of().toHexDigits(random.nextLong());
            default -> word() + "-" + word();
        };
    }

    private String word() {
        return WORDS.get(random.nextInt(WORDS.size()));
    }
}
