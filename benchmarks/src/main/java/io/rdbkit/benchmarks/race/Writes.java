package io.rdbkit.benchmarks.race;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Seeded writes to the keys of the {@code mixed} keyspace, as a log has them. They fall evenly on its keys, which is the
 * hardest case for a replay: real traffic favours a few.
 */
final class Writes {
    private static final List<String> WORDS = List.of("alpha", "order", "berlin", "active", "pending", "mobile");

    private final SplittableRandom random = new SplittableRandom(1);
    private final int keyCount;

    private Writes(int keyCount) {
        this.keyCount = keyCount;
    }

    static void append(Path log, long commandCount, int keyCount) throws IOException {
        Writes writes = new Writes(keyCount);
        try (OutputStream out = new BufferedOutputStream(
                Files.newOutputStream(log, StandardOpenOption.CREATE, StandardOpenOption.APPEND))) {
            write(List.of("SELECT", 0), out);
            for (long left = commandCount; left > 0; left--) {
                write(writes.next(), out);
            }
        }
    }

    private static void write(List<?> command, OutputStream out) throws IOException {
        StringBuilder text = new StringBuilder("*").append(command.size()).append("\r\n");
        for (Object argument : command) {
            text.append('$').append(argument.toString().length()).append("\r\n");
            text.append(argument).append("\r\n");
        }
        out.write(text.toString().getBytes(US_ASCII));
    }

    /** The last digit of a key's number gives its kind, as in {@code keyspace.lua}. */
    private List<?> next() {
        int id = random.nextInt(keyCount);
        boolean isRare = random.nextInt(4) == 0;
        return switch (id % 10) {
            case 0, 1, 2 ->
                isRare
                        ? List.of("HINCRBY", "user:" + id, "visits", 1)
                        : List.of("HSET", "user:" + id, word() + "_" + random.nextInt(1, 8), attribute());
            case 3 ->
                List.of(
                        isRare ? "ZINCRBY" : "ZADD",
                        "board:" + id,
                        random.nextInt(100_000),
                        "player:" + random.nextInt(1_000_000));
            case 4 -> isRare ? List.of("LPOP", "queue:" + id) : List.of("RPUSH", "queue:" + id, attribute());
            case 5, 6 ->
                isRare
                        ? List.of("PEXPIREAT", "cache:page:" + id, 4_102_444_800_000L + id)
                        : List.of("SET", "cache:page:" + id, page());
            case 7 -> isRare ? List.of("DEL", "cache:page:" + id) : List.of("INCR", "count:" + id);
            case 8 -> List.of("SADD", "tags:" + id, id % 20 < 10 ? random.nextInt(100_000) : word() + id % 100);
            default -> List.of("HSET", "index:" + id / 100_000, token(), attribute());
        };
    }

    private String page() {
        StringBuilder page = new StringBuilder("{");
        for (int left = random.nextInt(2, 10); left > 0; left--) {
            page.append('"').append(word()).append("\":\"").append(attribute()).append(left > 1 ? "\"," : "\"}");
        }
        return page.toString();
    }

    private String attribute() {
        return switch (random.nextInt(5)) {
            case 0 -> Integer.toString(random.nextInt(100));
            case 1 -> Integer.toString(1_700_000_000 + random.nextInt(100_000_000));
            case 2 -> token();
            default -> word() + "-" + word();
        };
    }

    private String word() {
        return WORDS.get(random.nextInt(WORDS.size()));
    }

    private String token() {
        return HexFormat.of().toHexDigits(random.nextLong());
    }
}
