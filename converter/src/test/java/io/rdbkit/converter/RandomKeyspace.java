package io.rdbkit.converter;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import java.util.Random;

/** Fills a real server with keys of every type, whose sizes crowd round the encodings' boundaries. */
final class RandomKeyspace {
    private static final int[] LENGTHS = {0, 1, 20, 21, 63, 64, 250, 253, 254, 4095, 4096, 16377, 16378, 16384};
    private static final double[] SCORES = {0, 1e-300, 0.1, 1e17, -4.9e-300, Double.MAX_VALUE, 123456789.12345678};

    private RandomKeyspace() {}

    static void fill(RedisServer server, Random random) {
        for (int key = 0; key < 60; key++) {
            server.call("SELECT", random.nextInt(3));
            String name = "key:" + key;
            int kind = random.nextInt(Servers.isAtLeast(server.name(), 5, 0) ? 6 : 5);
            boolean small = random.nextBoolean();
            for (int left = 1 + random.nextInt(random.nextInt(8) == 0 ? 200 : 8); left > 0; left--) {
                byte[] element = element(random, small);
                switch (kind) {
                    case 0 -> server.call("SET", name, element);
                    case 1 -> server.call("RPUSH", name, element);
                    case 2 -> server.call("SADD", name, element);
                    case 3 -> server.call("ZADD", name, score(random), element);
                    case 4 -> server.call("HSET", name, element(random, true), element);
                    default -> server.call("XADD", name, "*", element(random, true), element);
                }
            }
            if (random.nextInt(4) == 0) {
                server.call("PEXPIREAT", name, 4102444800000L + 1000L * key);
            }
        }
    }

    private static String score(Random random) {
        return switch (random.nextInt(4)) {
            case 0 -> random.nextBoolean() ? "inf" : "-inf";
            case 1 -> Double.toString(SCORES[random.nextInt(SCORES.length)]);
            default -> Double.toString(random.nextGaussian() * Math.pow(10, random.nextInt(30) - 10));
        };
    }

    private static byte[] element(Random random, boolean small) {
        if (random.nextBoolean()) {
            long boundary = 1L << random.nextInt(64);
            return Long.toString((random.nextBoolean() ? boundary : -boundary) + random.nextInt(3) - 1)
                    .getBytes(US_ASCII);
        }
        byte[] bytes = new byte[LENGTHS[random.nextInt(small ? 5 : LENGTHS.length)]];
        int alphabet = random.nextBoolean() ? 2 : 256;
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) ('0' + random.nextInt(alphabet));
        }
        return bytes;
    }
}
