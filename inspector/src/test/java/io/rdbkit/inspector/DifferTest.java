package io.rdbkit.inspector;

import static io.rdbkit.fixtures.RdbBuilder.intset;
import static io.rdbkit.fixtures.RdbBuilder.listpack;
import static io.rdbkit.fixtures.RdbBuilder.ziplist;
import static io.rdbkit.inspector.Faults.consumer;
import static io.rdbkit.inspector.Faults.file;
import static io.rdbkit.inspector.Faults.group;
import static io.rdbkit.inspector.Faults.key;
import static io.rdbkit.inspector.Faults.node;
import static io.rdbkit.inspector.Faults.pending;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DifferTest {
    private static final long JSON = ModuleType.of("ReJSON-RL", 3).id();

    @TempDir
    Path folder;

    static Stream<Arguments> equalPairs() {
        String longText = "x".repeat(1_100_000);
        return Stream.of(
                pair(key(0).str("12"), key(0).intStr(12)),
                pair(key(0).str(longText), key(0).lzfStr(longText)),
                pair(key(1).len(1).str(longText), key(18).u8(1, 1).lzfStr(longText)),
                pair(key(13).str(ziplist("a", 1, "b", "2")), key(4).len(2).str("b", "2", "a", "1")),
                pair(key(11).str(intset(2, 1, 2)), key(20).str(listpack("2", 1))),
                pair(
                        key(12).str(ziplist("a", "0.10000000000000001")),
                        key(5).len(1).str("a").f64(0.1)),
                pair(
                        key(1).len(2).str("a", "b"),
                        key(18).u8(2, 2).str(listpack("a")).u8(1).str("b")),
                pair(key(2).len(0), file(6)),
                pair(
                        key(0).str("a").key(0, "j").str("b"),
                        file(9).aux("x", "y")
                                .u8(249, 5)
                                .key(0, "j")
                                .str("b")
                                .key(0, "k")
                                .str("a")),
                pair(
                        expiringField(5),
                        RdbBuilder.valkey(80).key(22, "k").len(1).str("f", "v").le(5, 8)),
                pair(
                        key(7).len(JSON).u8(5).lzfStr("{}").u8(0),
                        RdbBuilder.redis(9).aux("df-ver", "1").key(30, "k").str("{}")),
                pair(Faults.stream().len(0), newStream(9, 100)),
                pair(
                        key(15).u8(0, 0, 5, 0, 0),
                        key(15).u8(1, 16)
                                .be(5, 8)
                                .be(0, 8)
                                .str(listpack(0, 1, 1, "f", 0, 3, 0, 0, "v", 4))
                                .u8(0, 5, 0, 0)));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("equalPairs")
    void findsTheSameDataEqualHoweverItIsStored(RdbBuilder first, RdbBuilder second) throws IOException {
        assertThat(diff(first.end(), second.end())).isEmpty();
        assertThat(diff(second.end(), first.end())).isEmpty();
    }

    static Stream<Arguments> changes() {
        return Stream.of(
                change(key(0).str("7"), key(0).str("07"), "size|1 byte|2 bytes; value|\"7\"|\"07\""),
                change(
                        key(0).str("x".repeat(128) + "a"),
                        key(0).str("x".repeat(128) + "\033"),
                        "bytes from 128|\"a\"|\"\\x1b\""),
                change(
                        key(0).str("v"),
                        file(10).expiresAtMillis(1).key(0, "k").str("v"),
                        "expiry|never|1970-01-01T00:00:00.001Z"),
                change(key(1).len(1).str("a"), key(2).len(1).str("a"), "type|list|set"),
                change(
                        key(1).len(2).str("a", "b"),
                        key(1).len(2).str("b", "a"),
                        "element 0|\"a\"|\"b\"; element 1|\"b\"|\"a\""),
                change(key(2).len(2).str("ab", "c"), key(2).len(2).str("c", "a"), "member \"ab\"||-; member \"a\"|-|"),
                change(
                        key(4).len(2).str("a", "1", "b", "2"),
                        key(4).len(2).str("a", "2", "b", "1"),
                        "field \"a\"|\"1\"|\"2\"; field \"b\"|\"2\"|\"1\""),
                change(
                        key(2).len(3).str("a", "b", "b"),
                        key(2).len(3).str("a", "c", "c"),
                        "member \"b\"||-; member \"b\"||-; member \"c\"|-|; member \"c\"|-|"),
                change(
                        key(5).len(1).str("a").f64(0.0),
                        key(5).len(1).str("a").f64(-0.0),
                        "member \"a\"|score 0|score -0"),
                change(
                        key(5).len(1).str("a").f64(1),
                        key(5).len(1).str("a").f64(Math.nextUp(1.0)),
                        "member \"a\"|score 1|score 1.0000000000000002"),
                change(
                        key(4).len(1).str("f", "v"),
                        expiringField(1000),
                        "field \"f\"|\"v\"|\"v\", expiring 1970-01-01T00:00:01Z"),
                change(
                        file(14).key(28, "k").u8(1, 0, 5, 0).str("a"),
                        file(14).key(28, "k").u8(1, 1, 6, 6, 0).str("a"),
                        "index 5|\"a\"|-; index 6|-|\"a\"; insert position|-|6"),
                change(key(7).u8(1, 2, 7, 0), key(7).u8(1, 2, 8, 0), "module data|1 2 7 0|1 2 8 0"),
                change(
                        file(14).u8(243, 1).le(0, 4).u8(2, 7, 0).key(0, "k").str("v"),
                        key(0).str("v"),
                        "metadata \"META-AAAA\"|0 2 7 0|-"),
                change(
                        consumer(consumer(pending(group().len(1)).len(2), "c", 5), "d"),
                        consumer(consumer(pending(group().len(1)).len(2), "c"), "d", 5),
                        "group \"g\", owner of 5-0|\"c\"|\"d\""),
                change(pathHash("v"), pathHash("w"), "path \"/a\", field \"f\"|\"v\"|\"w\""),
                change(memcached(42), memcached(43), "memcached flags|42|43"),
                change(cronJob(1000), cronJob(2000), "stored value|\"return 1\" 0 1000 0 0|\"return 1\" 0 2000 0 0"),
                change(
                        key(1).len(3).str("a", "b", "c"),
                        key(1).len(3).str("x", "a", "b"),
                        "element 2|\"c\"|-; element 0|-|\"x\""),
                change(
                        key(0).str("{\"a\":1}"),
                        key(0).str("it's \"\"\""),
                        "size|7 bytes|8 bytes; value|'{\"a\":1}'|\"it's \\\"\\\"\\\"\""),
                change(newStream(9, 100), newStream(10, 100), "entries ever added|9|10"),
                change(Faults.stream().len(0), newStream(9, 5), "idempotency window|-|5 seconds"),
                change(
                        file(10).u8(245).str("#!lua name=k\na"),
                        file(10).u8(245).str("#!lua name=k\nb"),
                        "value|\"#!lua name=k\\x0aa\"|\"#!lua name=k\\x0ab\""));
    }

    @ParameterizedTest(name = "{2}")
    @MethodSource("changes")
    void saysWhatChangedWithinAKey(RdbBuilder first, RdbBuilder second, String changes) throws IOException {
        assertThat(diff(first.end(), second.end())).containsExactly("CHANGED k " + changes);
    }

    /** The server changes one thing at a time, and what it saves each time is compared with what it saved before. */
    @Test
    @Tag("server")
    void seesEachChangeThatARealServerMakesAndNoOther() throws IOException {
        try (RedisServer server =
                RedisServer.load("redis-7.0", Dumps.named("redis-6.2/streams").path())) {
            byte[] before = Dumps.named("redis-6.2/streams").bytes();
            for (String command : List.of(
                    "PING",
                    "XADD k 1-1 a b",
                    "XADD k 2-1 a b",
                    "XGROUP CREATE k g 0",
                    "XREADGROUP GROUP g c STREAMS k >",
                    "XCLAIM k g c 0 1-1 RETRYCOUNT 9",
                    "XACK k g 2-1",
                    "XGROUP CREATECONSUMER k g d",
                    "XDEL k 2-1",
                    "XSETID k 9-9",
                    "PEXPIREAT k 4102444800000",
                    "DEL k")) {
                String[] words = command.split(" ", -1);
                server.call(words[0], Arrays.copyOfRange(words, 1, words.length, Object[].class));
                byte[] after = Files.readAllBytes(server.save(folder.resolve(Arrays.hashCode(words) + ".rdb")));
                assertThat(diff(before, after)).as(command).hasSize(command.equals("PING") ? 0 : 1);
                before = after;
            }
        }
    }

    @Test
    void agreesWithTheServersOnWhichDumpsHoldTheSameData() throws IOException {
        int equalCount = 0;
        List<Dump> dumps = Dumps.committed().stream()
                .filter(dump -> dump.name().matches(".*/(integers|lengths|binary|quicklists)"))
                .toList();
        for (Dump dump : dumps) {
            Dump first = dumps.stream()
                    .filter(other ->
                            other.path().getFileName().equals(dump.path().getFileName()))
                    .findFirst()
                    .orElseThrow();
            boolean isEqual = Differ.diff(
                            Source.of(first.path()), Source.of(dump.path()), DiffOptions.defaults(), found -> {})
                    .isEqual();
            assertThat(isEqual)
                    .as("%s and %s", first, dump)
                    .isEqualTo(dump.expected()
                            .orElseThrow()
                            .differencesFrom(first.expected().orElseThrow())
                            .isEmpty());
            equalCount += isEqual && !first.name().equals(dump.name()) ? 1 : 0;
        }
        assertThat(equalCount).isGreaterThan(20);
    }

    @Test
    void comparesModuleAuxAndLaterCommands() throws IOException {
        byte[] plain = file(10).end();
        byte[] withCommand = new RdbBuilder()
                .raw(plain)
                .raw("*2\r\n$3\r\nDEL\r\n$1\r\nk\r\n")
                .bytes();
        assertThat(diff(plain, withCommand)).containsExactly("ADDED  ");
        assertThat(diff(withCommand, withCommand)).isEmpty();
        byte[] aux = file(10).u8(247)
                .len(JSON)
                .u8(2, 1, 0, 247)
                .len(JSON)
                .u8(2, 2, 0)
                .end();
        assertThat(diff(aux, aux)).isEmpty();
        assertThat(diff(aux, file(10).u8(247).len(JSON).u8(2, 1, 0).end()))
                .singleElement()
                .asString()
                .startsWith("CHANGED ReJSON-RL");
    }

    @Test
    void comparesSlotImportsAndMemberExpiriesThatHaveNoKey() throws IOException {
        assertThat(diff(slotImport(99), slotImport(99))).isEmpty();
        assertThat(diff(slotImport(99), slotImport(100)))
                .singleElement()
                .asString()
                .startsWith("CHANGED");
        assertThat(diff(loneMemberExpiry("5"), loneMemberExpiry("5"))).isEmpty();
        assertThat(diff(loneMemberExpiry("5"), loneMemberExpiry("6")))
                .singleElement()
                .asString()
                .startsWith("CHANGED m ");
    }

    @Test
    void leavesOutWhatHasExpiredByATime() throws IOException {
        byte[] before = expiringField(1000)
                .expiresAtMillis(1000)
                .key(0, "old")
                .str("v")
                .expiresAtMillis(1001)
                .key(0, "new")
                .str("v")
                .end();
        DiffOptions options = DiffOptions.defaults();
        assertThat(diff(before, file(12).end(), options.withTime(Instant.ofEpochMilli(999))))
                .hasSize(3);
        assertThat(diff(before, file(12).end(), options.withTime(Instant.ofEpochMilli(1000))))
                .containsExactly("REMOVED new ");
        assertThat(diff(file(12).end(), before, options.withTime(Instant.ofEpochMilli(1001))))
                .isEmpty();
    }

    @Test
    void listsMereExpiriesLastOrIgnoresThem() throws IOException {
        byte[] before = file(10).expiresAtMillis(1)
                .key(0, "refreshed")
                .str("v")
                .expiresAtMillis(1)
                .key(0, "edited")
                .str("v")
                .end();
        byte[] after = file(10).key(0, "refreshed")
                .str("v")
                .key(0, "edited")
                .str("w")
                .key(0, "new")
                .str("v")
                .end();
        assertThat(diff(before, after))
                .map(line -> line.split(" ", -1)[1])
                .containsExactly("edited", "new", "refreshed");
        assertThat(diff(before, after, DiffOptions.defaults().withLimit(1)))
                .singleElement()
                .asString()
                .contains("edited");

        DiffOptions ignoring = DiffOptions.defaults().withExpiriesIgnored(true);
        assertThat(diff(before, after, ignoring)).containsExactly("CHANGED edited value|\"v\"|\"w\"", "ADDED new ");
        assertThat(diff(expiringField(5).end(), key(4).len(1).str("f", "v").end(), ignoring))
                .isEmpty();
    }

    @Test
    void showsWhatAddedAndRemovedKeysHold() throws IOException {
        Path before = Files.write(
                folder.resolve("a.rdb"), key(0).str("x".repeat(2_000_000)).end());
        Path after = Files.write(
                folder.resolve("b.rdb"),
                file(10).key(1, "list").len(7).str(1, 2, 3, 4, 5, 6, 7).end());
        List<Difference> found = new ArrayList<>();
        Differ.diff(before, after, DiffOptions.defaults(), found::add);

        assertThat(found.get(0).contents())
                .map(part -> part.before().orElseThrow())
                .containsExactly("\"" + "x".repeat(64) + "\"... (2000000 bytes)");
        assertThat(found.get(1).contents())
                .map(part -> part.part() + part.after().orElseThrow())
                .hasSize(5)
                .endsWith("element 4\"5\"");
        assertThat(found).map(Difference::unlistedContentCount).containsExactly(0L, 2L);
    }

    @Test
    void refusesAKeyThatComesTwice() {
        byte[] once = key(0).str("v").end();
        byte[] twice = key(0).str("v").key(0, "k").str("v").end();
        assertThatThrownBy(() -> diff(twice, once))
                .hasMessageContainingAll("a.rdb, offset 16", "each key once", "offset 11");
        assertThatThrownBy(() -> diff(once, twice))
                .hasMessageContainingAll("b.rdb, offset 16", "each key once", "offset 11");
    }

    @Test
    void listsInFileOrderWhatDoesNotFitMemoryOnAnyNumberOfThreads() throws IOException {
        RdbBuilder first = file(10);
        RdbBuilder second = file(10);
        for (int i = 0; i < 100_000; i++) {
            int reversed = 100_002 - i;
            first.key(0, i).str("v");
            second.key(0, reversed).str(reversed % 50 == 0 ? "w" : "v");
        }
        Source a = Source.of(Files.write(folder.resolve("a.rdb"), first.end()));
        Source b = Source.of(Files.write(folder.resolve("b.rdb"), second.end()));
        for (int threads : new int[] {1, 4}) {
            List<String> found = new ArrayList<>();
            DiffOptions options = DiffOptions.defaults().withLimit(2003).withThreads(threads);
            DiffReport report = Differ.diff(a, b, options, difference -> found.add(describe(difference)));
            assertThat(List.of(report.added(), report.removed(), report.changed()))
                    .containsExactly(3L, 3L, 1999L);
            assertThat(found)
                    .startsWith("REMOVED 0 ", "REMOVED 1 ", "REMOVED 2 ", "CHANGED 50 value|\"v\"|\"w\"")
                    .endsWith("CHANGED 99950 contents|1 byte|other contents, 1 byte", "ADDED 100002 ");
            assertThat(report.remarks())
                    .singleElement()
                    .satisfies(remark -> assertThat(remark.message()).contains("first 1000"));
        }
    }

    private List<String> diff(byte[] first, byte[] second) throws IOException {
        return diff(first, second, DiffOptions.defaults());
    }

    private List<String> diff(byte[] first, byte[] second, DiffOptions options) throws IOException {
        List<String> found = new ArrayList<>();
        DiffReport report = Differ.diff(
                Source.of(Files.write(folder.resolve("a.rdb"), first)),
                Source.of(Files.write(folder.resolve("b.rdb"), second)),
                options,
                difference -> found.add(describe(difference)));
        assertThat(report.isEqual()).isEqualTo(found.isEmpty());
        return found;
    }

    private static String describe(Difference difference) {
        return difference.kind() + " " + difference.name() + " "
                + difference.changes().stream()
                        .map(change -> change.part() + "|" + change.before().orElse("-") + "|"
                                + change.after().orElse("-"))
                        .collect(Collectors.joining("; "));
    }

    private static RdbBuilder pathHash(String value) {
        return RdbBuilder.valkey(81).key(23, "k").len(1).str("/a").len(1).str("f", value);
    }

    private static RdbBuilder memcached(int flags) {
        return RdbBuilder.redis(9)
                .aux("df-ver", "v1.30.0")
                .u8(220)
                .le(3, 4)
                .le(flags, 4)
                .key(0, "k")
                .str("v");
    }

    private static RdbBuilder cronJob(long intervalMillis) {
        return file(9).key(64, "k")
                .str("return 1")
                .le(0, 8)
                .le(intervalMillis, 8)
                .len(0)
                .len(0);
    }

    private static byte[] slotImport(int lastSlot) {
        return RdbBuilder.valkey(80)
                .u8(243)
                .str("job")
                .len(1)
                .len(0)
                .len(lastSlot)
                .end();
    }

    private static byte[] loneMemberExpiry(String millis) {
        return file(9).aux("keydb-subexpire-key", "m")
                .aux("keydb-subexpire-when", millis)
                .end();
    }

    private static RdbBuilder expiringField(long millis) {
        return file(12).key(25, "k").le(millis, 8).str(listpack("f", "v", millis));
    }

    /** The stream of {@link Faults#stream()} in the newest form. */
    private static RdbBuilder newStream(int entriesAdded, int windowSeconds) {
        return node(file(14).key(27, "k").len(1))
                .u8(1, 5, 0, 5, 0, 0, 0, entriesAdded, 0)
                .len(windowSeconds)
                .len(100)
                .u8(0, 0, 0);
    }

    private static Arguments pair(RdbBuilder first, RdbBuilder second) {
        return Arguments.of(first, second);
    }

    private static Arguments change(RdbBuilder first, RdbBuilder second, String changes) {
        return Arguments.of(first, second, changes);
    }
}
