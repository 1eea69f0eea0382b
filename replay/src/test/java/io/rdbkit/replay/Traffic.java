package io.rdbkit.replay;

import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import redis.clients.jedis.Pipeline;
import redis.clients.jedis.exceptions.JedisDataException;

/** Sends a server seeded random writes of every kind, on so few keys and members that they keep meeting. */
final class Traffic {
    private static final List<String> KINDS =
            List.of("string", "sketch", "list", "set", "zset", "words", "hash", "stream", "array");
    private static final int BATCH = 100;

    private final RedisServer server;
    private final Random random;
    private final Shapes shapes;
    private long streamMillis = 4_000_000_000_000L;

    Traffic(RedisServer server, long seed) throws IOException {
        this.server = server;
        random = new Random(seed);
        shapes = new Shapes(random);
    }

    void send(int commandCount) {
        for (int sent = 0; sent < commandCount; sent += BATCH) {
            try (Pipeline pipeline = server.jedis().pipelined()) {
                // A transaction is refused whole for one command that the server lacks.
                int transactionStart = random.nextInt(BATCH - 3);
                for (int i = 0; i < BATCH; i++) {
                    if (i == transactionStart || i == transactionStart + 3) {
                        send(pipeline, List.of(i == transactionStart ? "MULTI" : "EXEC"));
                    }
                    send(pipeline, shapes.next());
                }
            }
            sendThoseThatNeedAReply();
        }
    }

    private void send(Pipeline pipeline, List<String> shape) {
        // Before 3.0, a list that is not sorted is not reversed either, and so old a log does not name its server.
        if (shape.containsAll(List.of("nosort", "DESC")) && !Servers.isAtLeast(server.name(), 3, 0)) {
            return;
        }
        List<String> words = new ArrayList<>();
        for (String word : shape) {
            int dollar = word.length() > 1 ? word.indexOf('$') : -1;
            (dollar < 0 ? List.of("") : fill(word.substring(dollar + 1)))
                    .forEach(filled -> words.add(dollar < 0 ? word : word.substring(0, dollar) + filled));
        }
        pipeline.sendCommand(
                () -> Latin1.bytes(words.get(0)),
                words.stream().skip(1).map(Latin1::bytes).toArray(byte[][]::new));
    }

    private void sendThoseThatNeedAReply() {
        String kind = pick(KINDS);
        Object payload = server.call("DUMP", key(kind));
        if (payload != null) {
            attempt("RESTORE", key(kind), 0, payload);
            attempt("RESTORE", key(kind), 4_100_000_000_000L, payload, "REPLACE", "ABSTTL", "IDLETIME", 5);
        }
        if (Servers.isAtLeast(server.name(), 7, 0)) {
            Object libraries = server.call("FUNCTION", "DUMP");
            attempt("FUNCTION", "DELETE", "library" + random.nextInt(4));
            attempt("FUNCTION", "RESTORE", libraries, pick(List.of("APPEND", "REPLACE", "FLUSH")));
        }
        if (Servers.isAtLeast(server.name(), 5, 0)) {
            attempt("EVAL", "redis.call('INCR', KEYS[1]) redis.call('SPOP', KEYS[2])", 2, key("string"), key("set"));
        }
    }

    private void attempt(String command, Object... arguments) {
        try {
            server.call(command, arguments);
        } catch (JedisDataException refused) {
            // Like much of the traffic.
        }
    }

    private List<String> fill(String name) {
        return switch (name) {
            case "sameKind" -> {
                String kind = pick(KINDS);
                yield List.of(key(kind), key(kind));
            }
            case "position" -> List.of("" + random.nextDouble(10, 16), "" + random.nextDouble(36, 42));
            case "manyTokens" ->
                IntStream.range(0, random.nextInt(400)).mapToObj(i -> token()).toList();
            case "manyScored" ->
                IntStream.range(0, 2 * random.nextInt(1, 300))
                        .mapToObj(i -> i % 2 == 0 ? "" + random.nextInt(1, 400) / 8.0 : token())
                        .toList();
            default -> List.of(fillOne(name).toString());
        };
    }

    private Object fillOne(String name) {
        return switch (name) {
            case "any" -> key(pick(KINDS));
            case "element" -> element();
            case "value" -> value();
            case "number" -> random.nextInt(-3, 12);
            case "integer" ->
                random.nextInt(8) == 0 ? random.nextLong() >> random.nextInt(3) : random.nextInt(-300, 300);
            case "count" -> random.nextInt(1, 6);
            case "length" -> random.nextInt(40);
            case "index" -> random.nextInt(4) == 0 ? random.nextInt(-300, 300) : random.nextInt(-6, 7);
            case "offset" -> random.nextInt(20) == 0 ? random.nextInt(5000) : random.nextInt(40);
            case "place" ->
                random.nextInt(20) == 0 ? Long.toUnsignedString(random.nextLong(-4, 0)) : random.nextInt(24);
            case "bitType" -> pick(List.of("i1", "u1", "i5", "u7", "i8", "u8", "u31", "i33", "u63", "i64"));
            case "bitOffset" -> (random.nextBoolean() ? "#" : "") + random.nextInt(12);
            case "score" -> score();
            case "weight" -> pick(List.of("1", "2", "-1", "0", "0.1"));
            case "scoreBound" -> (random.nextBoolean() ? "(" : "") + score();
            case "wordBound" -> pick(List.of("-", "+", "[" + element(), "(" + element(), "[" + element()));
            case "seconds" -> random.nextInt(100_000, 200_000);
            case "millis" -> random.nextInt(100_000_000, 200_000_000);
            case "atSeconds" -> random.nextLong(4_000_000_000L, 4_000_001_000L);
            case "atMillis" -> random.nextLong(4_000_000_000_000L, 4_000_001_000_000L);
            case "digest" -> "9555e8555c62dcfd"; // Of "hello".
            case "distance" -> random.nextInt(1, 600);
            case "unit" -> pick(List.of("km", "km", "mi", "MI", "m", "ft"));
            case "newId" -> ++streamMillis + (random.nextInt(4) == 0 ? "-*" : "-0");
            case "id" -> streamMillis - random.nextInt(20) + "-0";
            case "oldId" -> streamMillis - random.nextInt(200);
            case "rising" -> streamMillis - 3_000_000_000_000L;
            case "group" -> "group" + random.nextInt(2);
            case "consumer" -> "consumer" + random.nextInt(3);
            case "database" -> random.nextInt(3);
            case "libraryName" -> "library" + random.nextInt(4);
            case "library" ->
                "#!lua name=library%1$d\nredis.register_function('f%1$d', function() return %2$d end)"
                        .formatted(random.nextInt(4), random.nextInt(100));
            case "script" -> "return 1";
            case "places", "found", "producedStream" -> name + random.nextInt(name.equals("found") ? 40 : 2);
            default -> key(KINDS.get(KINDS.indexOf(name)));
        };
    }

    /** Now and then it is one of many, so that a later round leaves it untouched. */
    private String key(String kind) {
        return kind + random.nextInt(random.nextInt(8) == 0 ? 200 : kind.equals("stream") ? 2 : 4);
    }

    private String element() {
        int number = random.nextInt(24);
        return number == 0 ? "" : number < 8 ? "" + number * 7 : "e" + number;
    }

    private String token() {
        return "t" + random.nextInt(20_000);
    }

    private String value() {
        int shape = random.nextInt(200);
        int length = shape == 0 ? 70_000 : shape < 5 ? 3000 : shape < 20 ? 100 : 8;
        return shape > 150
                ? element()
                : random.ints(random.nextInt(length), 0, shape % 2 == 0 ? 256 : 3)
                        .mapToObj(Character::toString)
                        .collect(Collectors.joining());
    }

    private String score() {
        return switch (random.nextInt(24)) {
            case 0 -> "inf";
            case 1 -> "-inf";
            case 2, 3, 4, 5 -> Double.toString(random.nextGaussian() * 10);
            case 6 -> "1e" + random.nextInt(-30, 30);
            default -> Integer.toString(random.nextInt(-4, 12));
        };
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
