package io.rdbkit.inspector;

import static io.rdbkit.fixtures.RdbBuilder.listpack;
import static io.rdbkit.fixtures.RdbBuilder.ziplist;

import io.rdbkit.fixtures.RdbBuilder;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/** Makes small snapshots of things that some server saves or loads, and that another may not. No key has expired. */
final class OddKeyspace {
    private static final long SOON = 4102444800000L;
    private static final long MAX_REDIS_EXPIRY = (1L << 48) - 1;
    private static final String[] SCORES = {
        "-inf", "inf", "-0", "4.9406564584124654e-324", "1.7976931348623157e+308", "7"
    };

    private enum Writer {
        REDIS_6(9, 1),
        REDIS_7(11, 3),
        REDIS_8(15, 5),
        VALKEY(80, 3),
        KEYDB(9, 1),
        DRAGONFLY(9, 3);

        final int version;
        final int streamGeneration;

        Writer(int version, int streamGeneration) {
            this.version = version;
            this.streamGeneration = streamGeneration;
        }
    }

    private final SplittableRandom random;
    private final Writer writer;
    private final RdbBuilder out;

    private OddKeyspace(int seed) {
        random = new SplittableRandom(seed);
        writer = pick(Writer.values());
        out = writer == Writer.VALKEY ? RdbBuilder.valkey(writer.version) : RdbBuilder.redis(writer.version);
    }

    static byte[] make(int seed) {
        return new OddKeyspace(seed).file();
    }

    private byte[] file() {
        if (writer == Writer.KEYDB || writer == Writer.DRAGONFLY) {
            out.aux("redis-ver", writer == Writer.KEYDB ? "6.3.4" : "999.999.999");
        }
        if (writer == Writer.DRAGONFLY || random.nextInt(4) == 0) {
            out.aux("lua", pick("return 1", "return 7 // 2", "goto done ::done::", "return ...", "return 1 -- end"));
        }
        if (writer.version >= 10 && random.nextInt(3) == 0) {
            String api = writer == Writer.VALKEY ? pick("server", "redis") : "redis";
            out.u8(245).str("#!lua name=lib\nlocal api = " + api + " api.register_function('f', function() end)");
        }
        out.selectDb(pick(0, 15));
        for (int key = random.nextInt(5); key >= 0; key--) {
            key(key == 0 && random.nextBoolean() ? "" : "key" + key);
        }
        return out.end();
    }

    private void key(String name) {
        if (random.nextInt(4) == 0) {
            out.expiresAtMillis(pick(SOON, MAX_REDIS_EXPIRY + 1, Long.MAX_VALUE));
        }
        if (random.nextInt(6) == 0) {
            out.u8(248).len(pick(0L, 1L << 31, 1L << 40));
        }
        switch (random.nextInt(7)) {
            case 0 -> out.key(0, name).str(element());
            case 1 -> list(name);
            case 2 -> sortedSet(name);
            case 3 -> hash(name);
            case 4 -> expiringHash(name);
            default -> stream(name);
        }
    }

    private void list(String name) {
        switch (random.nextInt(writer.version >= 10 ? 5 : 4)) {
            case 0 -> out.key(1, name).len(0);
            case 1 ->
                out.key(10, name)
                        .str(ziplist(Collections.nCopies(pick(0, 1, 66_000), 1).toArray()));
            case 2 -> out.key(14, name).len(2).str(ziplist(), ziplist(element(), element()));
            case 3 -> out.key(14, name).len(1).str(ziplist());
            default -> out.key(18, name).len(2).len(1).str("plain").len(2).str(listpack(element()));
        }
    }

    private void sortedSet(String name) {
        boolean isNaN = random.nextInt(4) == 0;
        String score = isNaN ? pick("nan", "-nan", "NaN") : pick(SCORES);
        Object member = random.nextBoolean() ? "banana" : element();
        switch (random.nextInt(writer.version >= 10 ? 4 : 3)) {
            case 0 -> out.key(3, name).len(1).str(member, score);
            case 1 ->
                out.key(5, name)
                        .len(1)
                        .str(member)
                        .f64(isNaN ? Double.NaN : Double.parseDouble(score.replace("inf", "Infinity")));
            case 2 -> out.key(12, name).str(ziplist(member, score));
            default -> out.key(17, name).str(listpack(member, score));
        }
    }

    private void hash(String name) {
        switch (random.nextInt(writer == Writer.REDIS_8 ? 5 : 4)) {
            case 0 -> out.key(4, name).len(0);
            case 1 -> out.key(13, name).str(ziplist());
            case 2 -> out.key(13, name).str(ziplist(element(), element()));
            case 3 -> out.key(9, name).len(7).hex("fe 0166 010031 ff");
            default -> out.key(31, name).len(1).len(2).str("name", "age", element(), element());
        }
    }

    private void expiringHash(String name) {
        long redisExpiry = pick(SOON, 1L << 46, MAX_REDIS_EXPIRY);
        long anyExpiry = pick(SOON, MAX_REDIS_EXPIRY + 1, Long.MAX_VALUE);
        switch (writer) {
            case VALKEY -> out.key(22, name).len(1).str("f", element()).le(anyExpiry, 8);
            case KEYDB ->
                out.key(4, name)
                        .len(1)
                        .str("f", element())
                        .aux("keydb-subexpire-key", "f")
                        .aux("keydb-subexpire-when", anyExpiry);
            case DRAGONFLY -> out.key(31, name).len(1).str("f", element(), pick(-1L, 0xFFFFFFFFL));
            case REDIS_8 -> {
                if (random.nextBoolean()) {
                    out.key(24, name)
                            .le(redisExpiry, 8)
                            .len(2)
                            .len(1)
                            .str("f", element())
                            .len(0)
                            .str("g", "");
                } else {
                    out.key(25, name).le(redisExpiry, 8).str(listpack("f", element(), redisExpiry, "g", "", 0));
                }
            }
            default -> hash(name);
        }
    }

    private void stream(String name) {
        int generation = 1 + random.nextInt(writer.streamGeneration);
        int nodeCount = random.nextInt(3);
        int liveCount = 0;
        out.key(List.of(15, 19, 21, 26, 27).get(generation - 1), name).len(nodeCount);
        for (int node = 1; node <= nodeCount; node++) {
            int deleted = generation < 5 && random.nextInt(3) == 0 ? 1 : 0;
            liveCount += 1 - deleted;
            out.len(16)
                    .be(node, 8)
                    .be(0, 8)
                    .str(listpack(1 - deleted, deleted, 1, "f", 0, 2 + deleted, 0, 0, element(), 4));
        }
        boolean hasWrongLength = generation < 5 && nodeCount > 0 && random.nextInt(4) == 0;
        out.len(liveCount + (hasWrongLength ? 1 : 0)).u8(5, 0);
        if (generation >= 2) {
            out.u8(1, 0, pick(0, 9), 0).len(pick(0, 2, 9));
        }
        out.len(1).str("group").u8(pick(0, 5, 9), 0);
        if (generation >= 2) {
            out.len(pick(-1L, 0L, 3L, Long.MAX_VALUE));
        }
        pendingEntry(generation);
        if (generation >= 4) {
            out.len(pick(1, 100)).len(100).u8(0, 0, 0);
        }
    }

    /** One entry that no node has, with an owner or else released. */
    private void pendingEntry(int generation) {
        boolean isReleased = generation == 5 && random.nextBoolean();
        Faults.pending(out.len(1)).len(1).str(pick("", "released")).le(1000, 8);
        if (generation >= 3) {
            out.le(-1, 8);
        }
        out.raw(isReleased ? new byte[] {0} : new byte[0]).len(1).be(5, 8).be(0, 8);
        if (generation == 5 && !isReleased) {
            out.len(0);
        }
    }

    /** Among them is the size on whose back length servers disagree. */
    private Object element() {
        return pick("", "007", "-0", Long.toString(Long.MIN_VALUE), "\0\0\0\0\0\0", "x".repeat(16_378));
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
