package io.rdbkit.encodings;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Makes each edit here and on a server, and compares the bytes with those inside the server's {@code DUMP}. */
@Tag("server")
class SameBytesAsRedisTest {
    private static final int STEPS = 2500;
    private static final String[] ONE_PLAIN_NODE = {
        "rdbcompression no", "list-max-ziplist-size -5", "hash-max-ziplist-value 20000", "zset-max-ziplist-value 20000"
    };
    private static final double[] SCORES = {
        0,
        12,
        13,
        -1,
        0.1,
        -2.5,
        1e-4,
        1e-5,
        123456789.125,
        1e16,
        1e19,
        1e300,
        Double.MIN_VALUE,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY
    };

    private final Random random = new Random(1);

    @ParameterizedTest
    @EnumSource
    void listCommands(Kind kind) {
        compare(kind, (server, list) -> {
            PackedValue value = Samples.value(random);
            int index = random.nextInt(Math.max(1, list.size()));
            PackedValue pivot = list.isEmpty() ? value : list.get(index).value();
            // The server would start a second node at 64 KiB.
            switch (list.byteCount() > 30_000 || list.size() > 30
                    ? 6 + random.nextInt(3)
                    : random.nextInt(list.isEmpty() ? 2 : 9)) {
                case 0 -> server.call("LPUSH", "k", list.addFirst(value).value().toByteArray());
                case 1 -> server.call("RPUSH", "k", list.addLast(value).value().toByteArray());
                case 2 -> {
                    server.call("LINSERT", "k", "BEFORE", pivot.toByteArray(), value.toByteArray());
                    list.find(pivot).orElseThrow().insertBefore(value);
                }
                case 3 -> {
                    server.call("LINSERT", "k", "AFTER", pivot.toByteArray(), value.toByteArray());
                    list.find(pivot).orElseThrow().insertAfter(value);
                }
                case 4, 5 -> {
                    server.call("LSET", "k", index, value.toByteArray());
                    list.get(index).replace(value);
                }
                case 6 -> {
                    server.call("LREM", "k", 1, pivot.toByteArray());
                    list.find(pivot).orElseThrow().delete();
                }
                case 7 -> {
                    server.call("LPOP", "k");
                    list.first().orElseThrow().delete();
                }
                default -> {
                    int count = random.nextInt(3);
                    server.call("LTRIM", "k", count, -1);
                    list.deleteRange(0, count);
                }
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    void hashCommands(Kind kind) {
        compare(kind, (server, list) -> {
            PackedValue field = key(list);
            if (list.size() > 30 || random.nextInt(4) == 0) {
                assertThat(server.call("HDEL", "k", field.toByteArray()))
                        .isEqualTo(list.asHash().remove(field) == null ? 0L : 1L);
            } else {
                PackedValue value = Samples.value(random);
                assertThat(server.call("HSET", "k", field.toByteArray(), value.toByteArray()))
                        .isEqualTo(list.asHash().put(field, value) == null ? 1L : 0L);
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    void sortedSetCommands(Kind kind) {
        compare(kind, (server, list) -> {
            PackedValue member = key(list);
            if (list.size() > 30 || random.nextInt(4) == 0) {
                server.call("ZREM", "k", member.toByteArray());
                list.asSortedSet().remove(member);
            } else {
                double score =
                        random.nextBoolean() ? SCORES[random.nextInt(SCORES.length)] : random.nextGaussian() * 1000;
                server.call("ZADD", "k", score, member.toByteArray());
                list.asSortedSet().put(member, score);
            }
        });
    }

    @Test
    void transcodingGivesTheListpackThatRedisMakesOfTheSameZiplist() {
        try (RedisServer server = RedisServer.start("redis-7.0", ONE_PLAIN_NODE)) {
            for (int round = 0; round < 200; round++) {
                byte[] ziplist = RdbBuilder.ziplist(Samples.plain(Samples.values(random, 12)));
                RdbBuilder payload = new RdbBuilder().u8(14).len(1).str(ziplist).le(9, 2);
                server.call(
                        "RESTORE",
                        "k",
                        0,
                        payload.le(RdbBuilder.crc64(payload.bytes()), 8).bytes(),
                        "REPLACE");
                assertDumpHolds(server, Ziplist.from(ziplist).toListpack(Listpack.BackLengthRule.WIDE), round);
            }
        }
    }

    private PackedValue key(PackedList pairs) {
        return pairs.isEmpty() || random.nextBoolean()
                ? Samples.value(random)
                : pairs.get(2 * random.nextInt(pairs.size() / 2)).value();
    }

    private static void compare(Kind kind, BiConsumer<RedisServer, PackedList> edit) {
        try (RedisServer server = RedisServer.start(kind.server, ONE_PLAIN_NODE)) {
            PackedList list = kind.of();
            for (int step = 0; step < STEPS; step++) {
                edit.accept(server, list);
                assertDumpHolds(server, list, step);
            }
        }
    }

    private static void assertDumpHolds(RedisServer server, PackedList list, int step) {
        byte[] dump = (byte[]) server.call("DUMP", "k");
        if (list.isEmpty()) {
            assertThat(dump).isNull();
            return;
        }
        RdbBuilder expected = new RdbBuilder().u8(dump[0]);
        if (dump[0] == 14) {
            expected.len(1); // One node.
        } else if (dump[0] == 18) {
            expected.len(1).len(2); // One node, which is packed.
        }
        byte[] withoutVersionAndChecksum = Arrays.copyOf(dump, dump.length - 10);
        assertThat(Arrays.mismatch(
                        withoutVersionAndChecksum,
                        expected.str(list.toByteArray()).bytes()))
                .as(() -> "the first byte that differs after step " + step + " of " + list.describe())
                .isEqualTo(-1);
    }
}
