package io.rdbkit.inspector;

import static io.rdbkit.fixtures.RdbBuilder.intset;
import static io.rdbkit.fixtures.RdbBuilder.listpack;
import static io.rdbkit.fixtures.RdbBuilder.ziplist;

import io.rdbkit.fixtures.RdbBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Files with one fault each that their framing and checksum do not show. */
final class Faults {
    /** A string whose LZF data starts with a copy from before its start. */
    static final String BAD_LZF = "c3 02 03 2000";

    static final String LIBRARY = "#!lua name=lib\nredis.register_function('f', function() end)";

    /** The server is the first that refuses the file, or empty where rdbkit is the stricter or none is at hand. */
    record Fault(String name, String server, String message, RdbBuilder file) {
        byte[] bytes() {
            return file.end();
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private Faults() {}

    static Stream<Fault> all() {
        return Stream.of(repeats(), values(), streams(), others()).flatMap(List::stream);
    }

    private static List<Fault> repeats() {
        return List.of(
                in70(
                        "key",
                        "each key once",
                        key(0).str("a").selectDb(1).selectDb(0).key(0, "k").str("b")),
                in70(
                        "key as an integer",
                        "each key once",
                        file(10).key(0, "7").str("a").u8(0).intStr(7).str("b")),
                in70("member", "each member once", key(2).len(3).str("a", "b", "a")),
                in70(
                        "compressed member",
                        "each member once",
                        key(2).len(2).str("abc").lzfStr("abc")),
                in70(
                        "scored member",
                        "each member once",
                        key(5).len(2).str("a").f64(1).str("a").f64(2)),
                in70("field", "each field once", key(4).len(2).str("f", "1", "f", "2")),
                in70("ziplist field", "\"7\" again", key(13).str(ziplist(7, "a", "7", "b"))),
                in70("listpack member", "\"a\" again", key(17).str(listpack("a", 1, "b", 2, "a", 3))),
                in70(
                        "late field in a long listpack",
                        "\"700\" again",
                        key(16).str(listpack(IntStream.range(0, 2002)
                                .mapToObj(i -> i == 2000 ? 700 : i)
                                .toArray()))),
                in70("zipmap field", "\"f\" again", key(9).len(12).hex("02 0166 010031 0166 010032 ff")),
                in70(
                        "library",
                        "each function library once",
                        file(10).u8(245).str(LIBRARY).u8(245).str(LIBRARY)),
                in70(
                        "function, in another case",
                        "each function in one library",
                        file(10).u8(245)
                                .str(LIBRARY)
                                .u8(245)
                                .str(LIBRARY.replace("=lib", "=other").replace("'f'", "'F'"))),
                in88("set listpack member", "\"a\" again", file(14).key(20, "k").str(listpack("a", "a"))),
                alone(
                        "array index",
                        "each index once",
                        file(14).key(28, "k").u8(2, 0, 5, 0).str("a").u8(5, 0).str("b")),
                alone(
                        "path",
                        "each path once",
                        RdbBuilder.valkey(81)
                                .key(23, "k")
                                .len(2)
                                .str("p")
                                .len(1)
                                .str("f", "v")
                                .str("p")
                                .len(1)
                                .str("g", "v")));
    }

    private static List<Fault> values() {
        return List.of(
                in70("NaN", "NaN", key(5).len(1).str("a").f64(Double.NaN)),
                in70("NaN as text", "NaN", key(3).len(1).str("a").u8(253)),
                in70(
                        "score after a control character",
                        "a number",
                        key(3).len(1).str("a", "\u00015")),
                alone("packed NaN", "NaN", key(17).str(listpack("a", "nan"))),
                in70("empty intset", "at least one", key(11).str(intset(2))),
                in70("unsorted intset", "an integer above", key(11).str(intset(2, 2, 1))),
                in70("empty zipmap", "at least one", key(9).len(2).hex("00ff")),
                in70("zipmap count", "254", key(9).len(7).hex("ff 0166 010031 ff")),
                in70("odd listpack", "the value", key(16).str(listpack("f"))),
                in70("empty plain node", "plain list node", key(18).u8(1, 1).str("")),
                in70("LZF in a string", "offset", key(0).hex(BAD_LZF)),
                in70("LZF in a list", "offset", key(1).len(1).hex(BAD_LZF)),
                in70("LZF in a plain node", "offset", key(18).u8(1, 1).hex(BAD_LZF)),
                in70("LZF in a long value", "LZF", key(0).raw(longBadLzf())),
                in70("LZF in a long element", "LZF", key(4).len(1).str("f").raw(longBadLzf())),
                alone(
                        "LZF in a module",
                        "offset",
                        key(7).len(1L << 40).u8(5).hex(BAD_LZF).u8(0)),
                alone(
                        "LZF in metadata",
                        "key metadata",
                        file(14).u8(243, 1)
                                .le(1, 4)
                                .u8(5)
                                .hex(BAD_LZF)
                                .u8(0)
                                .key(0, "k")
                                .str("v")),
                in88("empty array", "at least one", file(14).key(28, "k").u8(0, 0)),
                in88(
                        "distant field expiry",
                        "2^48",
                        file(14).key(24, "k")
                                .le(1L << 47, 8)
                                .len(1)
                                .len(1L << 48)
                                .str("f", "v")),
                in88(
                        "distant earliest expiry",
                        "2^48",
                        file(14).key(24, "k").le(-1, 8).len(1).len(0).str("f", "v")),
                in88(
                        "negative packed expiry",
                        "2^48",
                        file(14).key(25, "k").le(0, 8).str(listpack("f", "v", -1))),
                in88(
                        "unordered expiries",
                        "order",
                        file(14).key(25, "k").le(0, 8).str(listpack("f", "v", 0, "g", "v", 9))));
    }

    private static List<Fault> streams() {
        return List.of(
                in70("length without nodes", "live entries", key(15).u8(0, 1, 5, 0, 0)),
                in88(
                        "wrong length",
                        "live entries",
                        node(file(14).key(27, "k").len(1)).u8(2, 5, 0, 5, 0, 0, 0, 2, 0, 1, 1, 0, 0, 0)),
                in70("node twice", "node's ID once", node(node(key(15).len(2))).u8(2, 5, 0, 0)),
                in70(
                        "group twice",
                        "group's name once",
                        stream().len(2).str("g").u8(0, 0, 0, 0).str("g").u8(0, 0, 0, 0)),
                in70("consumer twice", "consumer's name once", consumer(consumer(group().u8(0, 2), "c"), "c")),
                in70(
                        "pending twice",
                        "pending ID once",
                        consumer(pending(pending(group().len(2))).len(1), "c", 5)),
                in70("no owner", "no owner", consumer(pending(group().len(1)).len(1), "c")),
                in70("not pending", "pending in the group", consumer(group().u8(0, 1), "c", 5)),
                in70("owned twice", "claim", consumer(pending(group().len(1)).len(1), "c", 5, 5)),
                in88(
                        "two owners",
                        "claim",
                        consumer(consumer(pending(group().len(1)).len(2), "c", 5), "d", 5)),
                in88(
                        "idempotency window",
                        "86400",
                        file(14).key(27, "k").raw(new byte[10]).u8(0, 1, 0, 0, 0)));
    }

    private static List<Fault> others() {
        return List.of(
                in70("resize hint", "size hint", file(10).resizeDb(1L << 50, 0)),
                alone("slot", "slot under", file(12).u8(244).len(16384).u8(1, 0)),
                function("no header", "return 1", "#!lua"),
                function("no line end", "#!lua name=lib", "#!lua"),
                function("no name", LIBRARY.replace(" name=lib", ""), "#!lua"),
                function("bad name", LIBRARY.replace("=lib", "=l-b"), "#!lua"),
                function("open quote", LIBRARY.replace("=lib", "='lib"), "#!lua"),
                function("unknown setting", LIBRARY.replace("=lib", "=lib x=y"), "#!lua"),
                function("bad syntax", LIBRARY.replace("end", "and"), "library \"lib\" (line 2: \"and\" is out"),
                function("unknown global", LIBRARY.replace("redis", "radis"), "the global \"radis\""),
                function("nothing registered", LIBRARY.replace("redis", "--"), "registers no function"),
                function("engine", LIBRARY.replace("lua", "js"), "engine \"js\""));
    }

    /** Expands to over a megabyte, and then ends early. */
    private static byte[] longBadLzf() {
        RdbBuilder string =
                new RdbBuilder().u8(0xC3).len(2 + 3 * 5000).len(2 + 264 * 5000).u8(0, 'x');
        IntStream.range(0, 5000).forEach(i -> string.hex("e0ff00"));
        return string.bytes();
    }

    static RdbBuilder file(int version) {
        return RdbBuilder.redis(version).selectDb(0);
    }

    static RdbBuilder key(int type) {
        return file(10).key(type, "k");
    }

    /** A stream node with the one entry 5-0. */
    static RdbBuilder node(RdbBuilder out) {
        return out.len(16).be(5, 8).be(0, 8).str(listpack(1, 0, 1, "f", 0, 2, 0, 0, "v", 4));
    }

    /** A stream with one entry, up to its count of groups. */
    static RdbBuilder stream() {
        return node(key(15).len(1)).u8(1, 5, 0);
    }

    /** The same with one group, up to its pending count. */
    static RdbBuilder group() {
        return stream().len(1).str("g").u8(5, 0);
    }

    static RdbBuilder pending(RdbBuilder out) {
        return out.be(5, 8).be(0, 8).le(1000, 8).len(1);
    }

    static RdbBuilder consumer(RdbBuilder out, String name, long... ownedMillis) {
        out.str(name).le(1000, 8).len(ownedMillis.length);
        Arrays.stream(ownedMillis).forEach(millis -> out.be(millis, 8).be(0, 8));
        return out;
    }

    private static Fault function(String name, String code, String message) {
        return in70("function with " + name, message, file(10).u8(245).str(code));
    }

    private static Fault in70(String name, String message, RdbBuilder file) {
        return new Fault(name, "redis-7.0", message, file);
    }

    private static Fault in88(String name, String message, RdbBuilder file) {
        return new Fault(name, "redis-8.8", message, file);
    }

    private static Fault alone(String name, String message, RdbBuilder file) {
        return new Fault(name, "", message, file);
    }
}
