package io.rdbkit.inspector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.Remark;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.inspector.SearchHit.Wrapping;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SearcherTest {
    private static final String NEEDLE = "ada@example.com";
    private static final List<SearchOptions> WAYS = List.of(
            SearchOptions.ofLiterals(List.of("absent", NEEDLE)),
            SearchOptions.ofExpressions(List.of("ADA@\\w+\\.COM")).withCaseIgnored(true));

    @Test
    @Tag("server")
    void findsTextInEveryPartOfWhatAServerSaves(@TempDir Path folder) throws IOException {
        try (RedisServer server = RedisServer.start("redis-7.0")) {
            for (String command : List.of(
                    "SET #:name v",
                    "SET string #",
                    "RPUSH list a #",
                    "SADD set #",
                    "ZADD zset 1 #",
                    "HSET hash mail # # 1",
                    "XADD stream 1-1 mail #",
                    "XADD stream 2-1 # v",
                    "XDEL stream 1-1",
                    "XGROUP CREATE stream # 0",
                    "XGROUP CREATE stream g 0",
                    "XGROUP CREATECONSUMER stream g #",
                    "SET other v")) {
                String[] words = command.replace("#", NEEDLE).split(" ", -1);
                server.call(words[0], Arrays.copyOfRange(words, 1, words.length, Object[].class));
            }
            server.call(
                    "FUNCTION",
                    "LOAD",
                    "#!lua name=f\nredis.register_function('f', function() return '" + NEEDLE + "' end)");
            byte[] dump = Files.readAllBytes(server.save(folder.resolve("dump.rdb")));
            for (SearchOptions options : WAYS) {
                assertThat(search(dump, options))
                        .map(SearcherTest::place)
                        .containsExactlyInAnyOrder(
                                NEEDLE + ":name NAME",
                                "string VALUE",
                                "list VALUE 1",
                                "set MEMBER",
                                "zset MEMBER",
                                "hash VALUE mail",
                                "hash FIELD",
                                "stream VALUE mail 1-1 deleted",
                                "stream FIELD 2-1",
                                "stream GROUP",
                                "stream CONSUMER g",
                                "FUNCTION");
            }
            assertThat(search(dump, WAYS.get(0).withFilter(KeyFilter.matching("l*"))))
                    .map(SearcherTest::place)
                    .containsExactly("list VALUE 1");
        }
    }

    @Test
    void findsTextInModulesArraysPathsNumbersAndCommands() throws IOException {
        long module = ModuleType.of("some-type", 1).id();
        byte[] log = new RdbBuilder()
                .raw(RdbBuilder.redis(14)
                        .aux("lua", NEEDLE)
                        .u8(247)
                        .len(module)
                        .u8(2, 1, 5)
                        .lzfStr(NEEDLE)
                        .u8(0)
                        .key(7, "module")
                        .len(module)
                        .u8(2, 7, 5)
                        .lzfStr(NEEDLE)
                        .u8(0)
                        .key(28, "array")
                        .u8(1, 0, 5, 0)
                        .str(NEEDLE)
                        .u8(243, 1)
                        .le(0, 4)
                        .u8(5)
                        .str(NEEDLE)
                        .u8(0)
                        .key(0, "tagged")
                        .intStr(1234567)
                        .end())
                .raw("*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$15\r\n" + NEEDLE + "\r\n")
                .bytes();
        assertThat(search(log, WAYS.get(0)))
                .map(SearcherTest::place)
                .containsExactly(
                        "AUX lua",
                        "MODULE_AUX some-type",
                        "module VALUE 1",
                        "array VALUE 5",
                        "tagged METADATA META-AAAA",
                        "k ARGUMENT SET 2");
        assertThat(search(log, WAYS.get(0).withFilter(KeyFilter.matching("k"))))
                .map(SearcherTest::place)
                .containsExactly("k ARGUMENT SET 2");
        assertThat(search(log, WAYS.get(0).withFilter(KeyFilter.noFunctions())))
                .as("leaving out libraries leaves out nothing else")
                .hasSize(6);
        assertThat(search(log, SearchOptions.ofLiterals(List.of("3456"))))
                .map(SearcherTest::place)
                .containsExactly("tagged VALUE");
        byte[] paths = RdbBuilder.valkey(81)
                .key(23, "p")
                .len(1)
                .str(NEEDLE)
                .len(2)
                .str("a", "1", "b", NEEDLE)
                .end();
        assertThat(search(paths, WAYS.get(0))).map(SearcherTest::place).containsExactly("p PATH", "p VALUE b");
    }

    @Test
    void looksThroughAnyThreeWrappingsAmongOtherBytes() throws IOException {
        Random random = new Random(16);
        for (int round = 0; round < 1500; round++) {
            byte[] value = ("x ".repeat(random.nextInt(60)) + NEEDLE + " y".repeat(random.nextInt(60))).getBytes(UTF_8);
            List<Wrapping> wrappings = new ArrayList<>();
            for (int depth = random.nextInt(4); depth > 0; depth--) {
                Wrapping wrapping = List.of(Wrapping.values()).get(random.nextInt(4));
                boolean isText = wrappings.isEmpty() || wrappings.get(0) == Wrapping.BASE64;
                if (wrapping != Wrapping.UTF_16 || (isText && !wrappings.contains(Wrapping.UTF_16))) {
                    wrappings.add(0, wrapping);
                    value = among(wrap(value, wrapping, random), wrapping == Wrapping.BASE64, random);
                }
            }
            List<SearchHit> hits = search(string(value), WAYS.get(round % 2));
            assertThat(hits).as("round %d: %s", round, wrappings).hasSize(1);
            assertThat(hits.get(0).match().utf8()).isEqualTo(NEEDLE);
            // Deflate may store bytes as they are, and the match is then found with fewer wrappings taken off.
            assertThat(wrappings).containsAll(hits.get(0).wrappings());
            assertThat(search(string(value), SearchOptions.ofLiterals(List.of("bob@example.com"))))
                    .isEmpty();
        }
    }

    @Test
    void saysHowAndWhereAMatchIsWrapped() throws IOException {
        Random random = new Random(1);
        byte[] text = ("to " + NEEDLE + " now, now, now, now, now").getBytes(UTF_8);
        byte[] value = new RdbBuilder()
                .raw("token=")
                .raw(Base64.getEncoder().encode(wrap(text, Wrapping.GZIP, random)))
                .bytes();
        SearchHit hit = search(string(value), WAYS.get(0)).get(0);
        assertThat(hit.wrappings()).containsExactly(Wrapping.BASE64, Wrapping.GZIP);
        assertThat(List.of(hit.offset(), hit.position())).containsExactly(9L, 6L);
        assertThat(hit.before() + "|" + hit.after()).isEqualTo("to | now, now, now, now, now");
    }

    @Test
    void readsBytesThatAreNoUtf8AndScriptsOtherThanLatin() throws IOException {
        byte[] pickle = new RdbBuilder().u8(0x80, 4, 0xE5).raw(NEEDLE).u8(0x94).bytes();
        assertThat(search(string(pickle), SearchOptions.ofExpressions(List.of("\\xe5\\w+@[a-z.]+\\x94"))))
                .hasSize(1);
        for (String name : List.of("\u0418\u0432\u0430\u043d", "\u5f20\u4f1f\u4e1c", "M\u00fcller")) {
            for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
                SearchOptions options = SearchOptions.ofLiterals(List.of(name.toUpperCase(Locale.ROOT)))
                        .withCaseIgnored(true);
                assertThat(search(string(name.getBytes(charset)), options))
                        .as("%s in %s", name, charset)
                        .hasSize(1);
            }
        }
    }

    @Test
    void findsAMatchAcrossThePiecesOfALongString() throws IOException {
        Random random = new Random(1);
        for (int start : new int[] {(1 << 20) - 7, (1 << 20) - 65_552 - 3, (1 << 20) - 4096 - 3, 2_031_590}) {
            for (Wrapping wrapping : Arrays.asList(null, Wrapping.GZIP, Wrapping.BASE64, Wrapping.UTF_16)) {
                byte[] text = (NEEDLE + " ".repeat(40)).getBytes(UTF_8);
                byte[] value = new RdbBuilder()
                        .raw(" ".repeat(start))
                        .raw(wrapping == null ? text : wrap(text, wrapping, random))
                        .raw(" ".repeat(100_000))
                        .bytes();
                for (SearchOptions options : WAYS) {
                    assertThat(search(string(value), options))
                            .as("%s at %d", wrapping, start)
                            .singleElement()
                            .satisfies(hit -> assertThat(hit.position()).isBetween(start - 1L, start + 1L));
                }
            }
        }
        byte[] noise = new byte[3_000_000];
        random.nextBytes(noise);
        byte[] compressed = wrap(
                new RdbBuilder()
                        .raw(noise)
                        .raw(" ".repeat(100_000) + NEEDLE + " ".repeat(1000))
                        .bytes(),
                Wrapping.GZIP,
                random);
        assertThat(search(string(compressed), WAYS.get(0)))
                .flatMap(SearchHit::wrappings)
                .containsExactly(Wrapping.GZIP);
    }

    @Test
    void takesNoPiecesEndForTheEndOfTheString() throws IOException {
        byte[] value = string(("a".repeat(1 << 20) + "b".repeat(1000)).getBytes(UTF_8));
        assertThat(search(value, SearchOptions.ofExpressions(List.of("a$")))).isEmpty();
        assertThat(search(
                        string(("b" + "a".repeat(1_100_000)).getBytes(UTF_8)),
                        SearchOptions.ofExpressions(List.of("^a"))))
                .isEmpty();
        assertThat(search(value, SearchOptions.ofExpressions(List.of("ab+$")))).hasSize(1);
    }

    @Test
    void warnsOfCompressedDataThatItCouldNotSearchToItsEnd() throws IOException {
        Random random = new Random(1);
        byte[] spaces = wrap(" ".repeat(1 << 20).getBytes(UTF_8), Wrapping.ZLIB, random);
        RdbBuilder bomb = new RdbBuilder();
        Collections.nCopies(260, spaces).forEach(bomb::raw);
        byte[] noise = new byte[1_000_000];
        random.nextBytes(noise);
        for (byte[] value : List.of(bomb.bytes(), Base64.getEncoder().encode(wrap(noise, Wrapping.GZIP, random)))) {
            SearchReport report =
                    Searcher.search(Source.of(new ByteArrayInputStream(string(value)), "dump"), WAYS.get(0), hit -> {});
            assertThat(report.remarks()).map(Remark::id).containsExactly("compressed-data");
        }
    }

    @Test
    void answersOrRefusesAnExpressionThatWouldNeverEnd() throws IOException {
        byte[] dump = string(("a".repeat(5000) + "!").getBytes(UTF_8));
        assertThat(search(dump, SearchOptions.ofExpressions(List.of("^(.*a){20}$"))))
                .isEmpty();
        for (String expression :
                List.of("((a{1000}){1000}){1000}", "(a", "(a)\\1", "(".repeat(50_000) + ")".repeat(50_000))) {
            assertThatThrownBy(() -> search(dump, SearchOptions.ofExpressions(List.of(expression))))
                    .isInstanceOf(UsageException.class);
        }
        for (String expression : List.of(
                "(".repeat(450) + "a" + ")".repeat(450), "(?:a?){1000}", "(?:(?:a?){40}){40}", "a?".repeat(450))) {
            assertThat(search(string("a".getBytes(UTF_8)), SearchOptions.ofExpressions(List.of(expression))))
                    .isNotEmpty();
        }
    }

    @Test
    void givesHitsInTheFilesOrderOnAnyNumberOfThreads() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9);
        IntStream.range(0, 50_000).forEach(key -> file.key(0, key).str(key % 100 == 0 ? NEEDLE : "something else"));
        assertThat(search(file.end(), WAYS.get(0).withThreads(4)))
                .map(SearchHit::offset)
                .hasSize(500)
                .isSorted();
    }

    private static byte[] string(byte[] value) {
        return RdbBuilder.redis(9).key(0, "k").str(value).endWithZeroChecksum();
    }

    private static byte[] wrap(byte[] bytes, Wrapping wrapping, Random random) throws IOException {
        if (wrapping == Wrapping.BASE64) {
            String text = List.of(Base64.getEncoder(), Base64.getUrlEncoder().withoutPadding(), Base64.getMimeEncoder())
                    .get(random.nextInt(3))
                    .encodeToString(bytes);
            return (random.nextBoolean() ? text : text.replace("/", "\\/").replace("\r\n", "\\r\\n")).getBytes(UTF_8);
        }
        if (wrapping == Wrapping.UTF_16) {
            return new String(bytes, UTF_8)
                    .getBytes(random.nextBoolean() ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE);
        }
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (OutputStream out =
                wrapping == Wrapping.GZIP ? new GZIPOutputStream(compressed) : new DeflaterOutputStream(compressed)) {
            out.write(bytes);
        }
        return compressed.toByteArray();
    }

    private static byte[] among(byte[] bytes, boolean isText, Random random) {
        byte[] noise = new byte[random.nextInt(9)];
        random.nextBytes(noise);
        Object around = isText ? List.of("", "\"", "see /path/").get(random.nextInt(3)) : noise;
        return new RdbBuilder()
                .raw(around)
                .raw(bytes)
                .raw(isText ? "\"" : noise)
                .bytes();
    }

    private static List<SearchHit> search(byte[] dump, SearchOptions options) throws IOException {
        List<SearchHit> hits = new ArrayList<>();
        SearchReport report = Searcher.search(Source.of(new ByteArrayInputStream(dump), "dump"), options, hits::add);
        assertThat(report.hitCount()).isEqualTo(hits.size());
        return hits;
    }

    private static String place(SearchHit hit) {
        return Stream.of(
                        hit.key(),
                        Optional.of(hit.part()),
                        hit.field(),
                        hit.index(),
                        Optional.of("deleted").filter(word -> hit.isDeleted()))
                .flatMap(Optional::stream)
                .map(String::valueOf)
                .collect(Collectors.joining(" "));
    }
}
