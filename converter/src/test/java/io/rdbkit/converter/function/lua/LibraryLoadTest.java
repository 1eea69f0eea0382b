package io.rdbkit.converter.function.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.function.lua.LibraryLoad.Outcome;
import io.rdbkit.fixtures.Libraries;
import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.exceptions.JedisDataException;

/** Redis 7.0 judges each verdict, and the names that a library registers. Set rdbkit.libraries for a longer run. */
class LibraryLoadTest {
    private static final int MUTANTS = Integer.getInteger("rdbkit.libraries", 2000);
    private static final String HEADER = "#!lua name=sample";

    private static LibraryLoad load(String code) {
        return LibraryLoad.of(("\n" + code).getBytes(ISO_8859_1), 0, code.length() + 1, false);
    }

    /** Returns the verdict, having held it to the server's if it is one. */
    private static Outcome judge(String code, RedisServer server) {
        LibraryLoad load = load(code);
        assertThat(load.reason().chars()).noneMatch(Character::isISOControl);
        if (load.outcome() == Outcome.REFUSED) {
            assertThat(refusal(code, server)).as("%s%n%s", load, code).isNotEmpty();
        } else if (load.outcome() == Outcome.LOADS) {
            assertThat(refusal(code, server)).as(code).isEmpty();
            assertThat(server.jedis().functionList().get(0).getFunctions().stream()
                            .map(function ->
                                    String.valueOf(function.get("name")).toLowerCase(Locale.ROOT))
                            .distinct())
                    .as(code)
                    .containsExactlyInAnyOrderElementsOf(load.functionNames());
        }
        return load.outcome();
    }

    private static String refusal(String code, RedisServer server) {
        try {
            server.call("FUNCTION", "FLUSH");
            server.call("FUNCTION", "LOAD", (HEADER + "\n" + code).getBytes(ISO_8859_1));
            return "";
        } catch (JedisDataException e) {
            return String.valueOf(e.getMessage());
        }
    }

    @Tag("server")
    @Test
    void agreesWithRedisOnEachRuleAndLeavesTheRestUndecided() throws IOException {
        try (RedisServer server = RedisServer.start("redis-7.0")) {
            for (Libraries.Example example : Libraries.examples()) {
                String code = example.code();
                assertThat(judge(code, server))
                        .as("%s: %s", code, load(code))
                        .isEqualTo(Outcome.valueOf(example.outcome()));
                assertThat(refusal(code, server).isEmpty())
                        .as(code)
                        .isEqualTo(Outcome.valueOf(example.outcome()) != Outcome.REFUSED);
            }
        }
    }

    private static String numbered(String prefix, int count, String separator) {
        return IntStream.range(0, count).mapToObj(i -> prefix + i).collect(joining(separator));
    }

    @Tag("server")
    @Test
    void neverDisagreesAroundTheLimitsOfAServersCompiler() {
        List<IntFunction<String>> shapes = List.of(
                n -> "local " + numbered("a", n, ","),
                n -> "local " + numbered("a", n, ",") + " for i = 1, 2 do end",
                n -> "local " + numbered("a", n, ",") + " for i, j in x do end",
                n -> "function x:m(" + numbered("a", n, ",") + ", ...) end",
                n -> "local " + numbered("a", n, ",") + " return function() return function() "
                        + numbered("x = a", n, " ") + " end end",
                n -> "do ".repeat(n) + "end ".repeat(n),
                n -> "return " + "(".repeat(n) + "1" + ")".repeat(n),
                n -> "return " + "{".repeat(n) + "}".repeat(n),
                n -> "return " + "x .. ".repeat(n) + "x",
                n -> "return " + "x:m(".repeat(n) + "x + x" + ")".repeat(n),
                n -> "x(" + "x, ".repeat(n) + "x[x])",
                n -> "local " + numbered("a", 199, ",") + " return {" + "x, ".repeat(n) + "[x] = x[x]}",
                n -> "x[x], ".repeat(n) + "x = 1",
                n -> "do ".repeat(n) + "x, ".repeat(20) + "x = 1" + " end".repeat(n));
        try (RedisServer server = RedisServer.start("redis-7.0")) {
            for (IntFunction<String> shape : shapes) {
                List<Outcome> outcomes = IntStream.rangeClosed(1, 260)
                        .mapToObj(n ->
                                judge(Libraries.REGISTER + "local f = function() " + shape.apply(n) + " end", server))
                        .toList();
                assertThat(outcomes).as(shape.apply(1)).startsWith(Outcome.LOADS);
                assertThat(outcomes.get(259)).as(shape.apply(1)).isNotEqualTo(Outcome.LOADS);
            }
        }
    }

    @Tag("server")
    @Test
    void agreesWithRedisOnChangedBytesAndTokens() throws IOException {
        String sound = Libraries.computedNames();
        List<String> tokens = Pattern.compile("\\w+|'[^']*'|[=~<>]=|\\.+|\\S")
                .matcher(sound)
                .results()
                .map(MatchResult::group)
                .toList();
        Map<Outcome, Integer> counts = new EnumMap<>(Outcome.class);
        try (RedisServer server = RedisServer.start("redis-7.0")) {
            assertThat(judge(sound, server)).isEqualTo(Outcome.LOADS);
            for (int seed = 0; seed < MUTANTS; seed++) {
                SplittableRandom random = new SplittableRandom(seed);
                String code = seed % 2 == 0 ? withChangedByte(sound, random) : withChangedToken(sound, tokens, random);
                counts.merge(judge(code, server), 1, Integer::sum);
            }
        }
        System.out.println(MUTANTS + " changed libraries: " + counts);
        assertThat(counts).containsKeys(Outcome.LOADS, Outcome.REFUSED);
        assertThat(counts.getOrDefault(Outcome.UNDECIDED, 0)).isLessThan(MUTANTS / 50);
    }

    private static String withChangedByte(String code, SplittableRandom random) {
        char[] bytes = code.toCharArray();
        bytes[random.nextInt(bytes.length)] ^=
                (char) (random.nextBoolean() ? 1 << random.nextInt(8) : random.nextInt(1, 256));
        return new String(bytes);
    }

    private static String withChangedToken(String code, List<String> tokens, SplittableRandom random) {
        String old = tokens.get(random.nextInt(tokens.size()));
        int later = code.indexOf(old, random.nextInt(code.length()));
        int at = later < 0 ? code.indexOf(old) : later;
        String replacement = tokens.get(random.nextInt(tokens.size()));
        return code.substring(0, at) + " " + replacement + " " + code.substring(at + old.length());
    }

    @Test
    void saysOnWhichLineItStops() {
        assertThat(load("--[[\r\n]]\r\nlocal a = = 1").reason()).isEqualTo("line 4: \"=\" is out of place");
        assertThat(load("local function f()\n  return 1\nend\nf(f(), \u001b)").reason())
                .isEqualTo("line 5: \"\\x1b\" is out of place");
        assertThat(load("local function f()\n  return 1\nend\nf(f(), os)").reason())
                .isEqualTo("line 5: the global \"os\" does not exist while a library loads");
    }

    @Test
    void givesUpOnEndlessCodeWithinASmallStack() throws InterruptedException {
        String padding = " ".repeat(5000);
        List<String> codes = List.of(
                "while true do end",
                "local function f() return f() end f()",
                "local function f() for i in f do end end f()",
                "local function f(...) return f(1, ...) end f()",
                "local s = 'x' while true do s = s .. s end",
                "local t while true do t = {t} end",
                "local f while true do local g = f f = function() return g end end",
                "for i = 1, 1/0 do redis.register_function(i, redis.log) end",
                "local t = {} local a = t" + ".a".repeat(10_000),
                "local a = 1" + " + 1".repeat(10_000),
                "do local f = function() end end ".repeat(20_000),
                " ".repeat(3 << 20));
        List<Outcome> outcomes = new ArrayList<>();
        Runnable all =
                () -> codes.forEach(code -> outcomes.add(load(code + padding).outcome()));
        Thread thread = new Thread(null, all, "small stack", 400 << 10);
        thread.start();
        thread.join();
        assertThat(outcomes).hasSameSizeAs(codes).containsOnly(Outcome.UNDECIDED);
    }
}
