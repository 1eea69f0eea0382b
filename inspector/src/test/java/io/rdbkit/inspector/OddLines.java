package io.rdbkit.inspector;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** JSON lines of every type, as a careless edit might leave them: with parts missing, and numbers at their limits. */
final class OddLines {
    private static final String[] NUMBERS = ("0 1 2 3 5 100 -1 -2 -1000 1700000000000 4102444800000 70368744177663"
                    + " 70368744177664 281474976710655 281474976710656 2147483648 9223372036854775806"
                    + " 9223372036854775807 -9223372036854775808 9223372036854775808 18446744073709551614")
            .split(" ");
    private static final String[] IDS = ("0-0 0-1 1-0 1-1 2-0 3-1 1700000000000-5 9223372036854775808-0"
                    + " 18446744073709551615-18446744073709551615")
            .split(" ");
    private static final String[] SCORES =
            "0 -0 1.5 -3 inf -inf nan 1e308 1e999 4.9e-324 1e-999 9007199254740993 0.1".split(" ");
    private static final String[] TEXTS = {
        "", "a", "b", "007", "-0", "1.0", " 1", "1e3", "nan", "é", "\\u0000", "\\r\\n"
    };

    /** Around the limits of packed values, and the size on whose back length servers disagree. */
    private static final int[] LENGTHS = {20, 64, 65, 300, 8192, 16378};

    private final Random random;

    OddLines(long seed) {
        random = new Random(seed);
    }

    String next(String key) {
        String value = switch (random.nextInt(10)) {
            case 0 -> "'string','value':" + text();
            case 1 -> "'list','value':" + some(this::text);
            case 2 ->
                "'set','value':" + some(() -> object("'member':" + text(), rarely("'expires_at_ms':" + number())));
            case 3 -> "'zset','value':" + some(() -> "[" + text() + "," + any(SCORES) + "]");
            case 4, 5 ->
                "'hash','value':"
                        + some(() ->
                                object("'field':" + text(), "'value':" + text(), maybe("'expires_at_ms':" + number())));
            case 6 ->
                "'array','value':"
                        + object(
                                "'elements':" + some(() -> "[" + number() + "," + text() + "]"),
                                maybe("'insert_index':" + number()));
            default -> "'stream','value':" + stream();
        };
        return object(
                        "'key':'" + key + "','type':" + value,
                        rarely("'db':" + random.nextInt(16)),
                        rarely("'expires_at_ms':" + number()),
                        rarely("'idle_seconds':" + number()),
                        rarely("'frequency':" + number()))
                .replace('\'', '"');
    }

    private String stream() {
        return object(
                "'entries':"
                        + list(
                                ids(),
                                id -> object(
                                        "'id':" + id, "'fields':" + some(() -> "[" + text() + "," + text() + "]"))),
                maybe("'last_id':" + any(IDS)),
                rarely("'first_id':" + any(IDS)),
                maybe("'max_deleted_id':" + any(IDS)),
                maybe("'entries_added':" + number()),
                maybe("'groups':" + some(this::group)),
                rarely("'idempotency':" + idempotency()));
    }

    private String group() {
        List<String> pending = new ArrayList<>(ids());
        Collections.shuffle(pending, random);
        int ownedCount = random.nextInt(4) > 0 ? pending.size() : random.nextInt(pending.size() + 1);
        String consumer = object(
                "'name':" + text(),
                maybe("'seen_at_ms':" + number()),
                rarely("'active_at_ms':" + number()),
                "'pending':" + pending.subList(0, ownedCount));
        return object(
                "'name':" + text(),
                "'last_id':" + any(IDS),
                maybe("'entries_read':" + number()),
                "'pending':"
                        + list(
                                pending,
                                id -> object(
                                        "'id':" + id,
                                        maybe("'delivered_at_ms':" + number()),
                                        rarely("'deliveries':" + number()))),
                "'consumers':[" + consumer + "]",
                ownedCount == pending.size() ? "" : "'released':" + pending.subList(ownedCount, pending.size()));
    }

    private String idempotency() {
        Supplier<String> message = () -> object("'name':" + text(), "'id':" + any(IDS));
        return object(
                rarely("'window_seconds':" + number()),
                maybe("'max_entries':" + random.nextInt(4)),
                maybe("'producers':" + some(() -> object("'name':" + text(), maybe("'messages':" + some(message))))),
                rarely("'added':" + number()),
                rarely("'repeated':" + number()));
    }

    private List<String> ids() {
        return Stream.of(IDS)
                .filter(id -> random.nextInt(4) == 0)
                .map(id -> "'" + id + "'")
                .toList();
    }

    private String text() {
        return switch (random.nextInt(8)) {
            case 0 -> "'" + "x".repeat(LENGTHS[random.nextInt(LENGTHS.length)]) + "'";
            case 1, 2 -> number();
            default -> any(TEXTS);
        };
    }

    /** The small ones come first, and more often, so that most lines are accepted. */
    private String number() {
        return "'" + NUMBERS[random.nextInt(random.nextBoolean() ? 6 : NUMBERS.length)] + "'";
    }

    private String any(String[] choices) {
        return "'" + choices[random.nextInt(choices.length)] + "'";
    }

    private String some(Supplier<String> item) {
        return Stream.generate(item).limit(1 + random.nextInt(3)).toList().toString();
    }

    private static String list(List<String> ids, UnaryOperator<String> item) {
        return ids.stream().map(item).toList().toString();
    }

    private String maybe(String field) {
        return random.nextBoolean() ? field : "";
    }

    private String rarely(String field) {
        return random.nextInt(5) == 0 ? field : "";
    }

    private static String object(String... fields) {
        return Stream.of(fields).filter(field -> !field.isEmpty()).collect(Collectors.joining(",", "{", "}"));
    }
}
