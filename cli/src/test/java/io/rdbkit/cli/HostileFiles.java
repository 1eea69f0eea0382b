package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rdbkit.fixtures.RdbBuilder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;

/** Small files that ask for much memory or time, by name. */
final class HostileFiles {
    private static final long GIB = 1L << 30;
    private static final long HUGE = 1L << 62;

    private HostileFiles() {}

    private static RdbBuilder start() {
        return RdbBuilder.redis(15).selectDb(0);
    }

    private static RdbBuilder keyDb() {
        return RdbBuilder.redis(9)
                .aux("redis-ver", "6.3.4")
                .selectDb(0)
                .key(2, "k")
                .len(1)
                .str("m");
    }

    /** No command can get past these. */
    static Map<String, byte[]> unreadable() throws IOException {
        Map<String, RdbBuilder> claims = new TreeMap<>();
        claims.put("key", start().u8(0).len(GIB));
        claims.put("key-past-arrays", start().u8(0).len(HUGE));
        claims.put("key-expansion", start().u8(0, 0xC3).len(2).len(GIB).hex("0061"));
        claims.put("string", start().key(0, "k").len(HUGE));
        claims.put("string-negative", start().key(0, "k").len(-1));
        claims.put("string-expansion", start().key(0, "k").u8(0xC3).len(GIB).len(80 * GIB));
        claims.put("aux", start().u8(250).str("name").len(GIB));
        claims.put("function", start().u8(245).len(GIB));
        claims.put("database", start().selectDb(HUGE).key(0, "k").str("v"));
        claims.put("set-count", start().key(2, "k").len(HUGE).str("m"));
        claims.put("hash-count", start().key(4, "k").len(GIB).str("f", "v"));
        claims.put("zset-count", start().key(5, "k").len(GIB));
        claims.put("array-count", start().key(28, "k").len(HUGE).u8(0));
        claims.put("node-count", start().key(18, "k").len(HUGE));
        claims.put("listpack", start().key(16, "k").len(GIB));
        claims.put(
                "ziplist-expansion", start().key(13, "k").u8(0xC3).len(GIB / 64).len(GIB));
        claims.put("stream-nodes", start().key(15, "k").len(HUGE));
        claims.put(
                "stream-pending",
                start().key(15, "k").u8(0, 0, 0, 0, 1).str("g").u8(0, 0).len(HUGE));
        claims.put("module-string", start().key(7, "k").len(1024).u8(5).len(HUGE));
        claims.put("metadata-count", start().u8(243).len(HUGE));
        claims.put("metadata-string", start().u8(243, 1).le(1, 4).u8(5).len(GIB));
        claims.put("template-count", start().u8(242, 1).len(HUGE).str("f"));
        claims.put("inline-template-count", start().key(31, "k").u8(1).len(HUGE));
        claims.put("keydb-member", keyDb().u8(250).str("keydb-subexpire-key").len(GIB));
        claims.put("slot-ranges", RdbBuilder.valkey(80).u8(243).str("job").len(HUGE));
        Map<String, byte[]> files = new TreeMap<>();
        claims.forEach((name, claim) -> files.put(name, claim.endWithZeroChecksum()));
        byte[] nested = start().end();
        for (int depth = 0; depth < 7; depth++) {
            nested = gzip(nested, new byte[0], 0);
        }
        files.put("nested-gzip", nested);
        return files;
    }

    /** These really hold what they claim, once expanded, and it would be held whole. */
    static Map<String, byte[]> bombs() throws IOException {
        byte[] zeros = new byte[1 << 20];
        RdbBuilder templates = start();
        RdbBuilder expiries = keyDb();
        for (int i = 0; i < 200; i++) {
            run(templates.u8(242).len(i).len(1), 2000);
            run(expiries.u8(250).str("keydb-subexpire-key"), 2000 + i).aux("keydb-subexpire-when", "1");
        }
        return new TreeMap<>(Map.of(
                "metadata-bomb", gzip(start().u8(243, 1).le(1, 4).u8(5).len(GIB).bytes(), zeros, 100),
                "template-fields-bomb", gzip(start().u8(242, 1).len(GIB).bytes(), zeros, 100),
                "templates-bomb", templates.endWithZeroChecksum(),
                "keydb-expiries-bomb", expiries.endWithZeroChecksum(),
                "key-bomb", run(start().u8(0), 400_000).str("v").endWithZeroChecksum(),
                "function-bomb", run(start().u8(245), 400_000).endWithZeroChecksum()));
    }

    /** Claims within a value, or mere hints, which a command that only copies or counts need not look at. */
    static Map<String, byte[]> passable() {
        byte[] id = new byte[16];
        List<Object> shared = new ArrayList<>(List.of(5000, 0, 5000));
        shared.addAll(Collections.nCopies(5000, "f"));
        shared.add(0);
        IntStream.range(0, 5000).forEach(entry -> shared.addAll(List.of(2, entry, 0, 5003)));
        Map<String, RdbBuilder> claims = new TreeMap<>();
        claims.put("resize-hint", start().resizeDb(HUGE, HUGE).key(0, "k").str("v"));
        claims.put(
                "high-database", start().selectDb(Integer.MAX_VALUE).key(0, "k").str("v"));
        claims.put("array-index", start().key(28, "k").u8(1, 0).len(HUGE).u8(0).str("v"));
        claims.put("intset-count", start().key(11, "k").len(10).hex("02000000 ffffff7f 0100"));
        claims.put("ziplist-entry", start().key(10, "k").len(17).hex("11000000 0a000000 0100 00 807fffffff ff"));
        claims.put(
                "stream-fields",
                start().key(15, "k")
                        .len(1)
                        .str(id, RdbBuilder.listpack(1, 0, HUGE, "f", 0))
                        .u8(1, 0, 0, 0));
        claims.put(
                "stream-shared-fields",
                start().key(15, "k")
                        .len(1)
                        .str(id, RdbBuilder.listpack(shared.toArray()))
                        .u8(1, 0, 0, 0));
        claims.put("stream-length", start().key(15, "k").u8(0).len(HUGE).u8(0, 0, 0));
        RdbBuilder greedy = RdbBuilder.redis(10);
        List<String> loops = List.of(
                "local s = 'x' while true do s = s .. s end",
                "local t while true do t = {t} end",
                "local function f() f() end f()",
                ("local t = {function() return {" + "x,".repeat(10_000) + "} end}").repeat(10));
        for (int i = 0; i < loops.size(); i++) {
            greedy.u8(245).str("#!lua name=f" + i + "\n" + loops.get(i) + " ".repeat(5000));
        }
        claims.put("function-appetite", greedy);
        String code = "[" + "=".repeat(50_000) + " function " + "a, ".repeat(30_000) + "(" + " ".repeat(50_000)
                + ("function " + "a.".repeat(90) + " server = 1 ").repeat(500) + "--[" + "=".repeat(5000) + "["
                + "]====".repeat(20_000);
        claims.put(
                "function-patterns",
                RdbBuilder.redis(11)
                        .aux("valkey-ver", "8.0.0")
                        .u8(245)
                        .str("#!lua" + " ".repeat(50_000) + "name=f\n" + code));
        Map<String, byte[]> files = new TreeMap<>();
        claims.forEach((name, claim) -> files.put(name, claim.endWithZeroChecksum()));
        return files;
    }

    /** JSON lines with a string, a name, a number or a nesting that has no end. */
    static List<byte[]> endlessLines() throws IOException {
        List<byte[]> files = new ArrayList<>();
        for (String start : List.of("{\"key\":\"1", "{\"1", "{\"db\":1", "{\"key\":\"k\",\"value\":[")) {
            String filler = start.substring(start.length() - 1).repeat(1 << 20);
            files.add(gzip(start.getBytes(UTF_8), filler.getBytes(UTF_8), 100));
        }
        return files;
    }

    /** Adds an LZF string of one letter and that many longest copies of it. */
    private static RdbBuilder run(RdbBuilder file, int copies) {
        return file.u8(0xC3)
                .len(2 + 3L * copies)
                .len(1 + 264L * copies)
                .hex("0061")
                .raw("\u00e0\u00ff\0".repeat(copies));
    }

    /** Members of a gzip file follow on from each other, so the filler is compressed only once. */
    private static byte[] gzip(byte[] start, byte[] filler, int times) throws IOException {
        RdbBuilder file = new RdbBuilder().raw(member(start));
        Collections.nCopies(times, member(filler)).forEach(file::raw);
        return file.bytes();
    }

    private static byte[] member(byte[] bytes) throws IOException {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(compressed)) {
            out.write(bytes);
        }
        return compressed.toByteArray();
    }
}
