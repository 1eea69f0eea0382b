package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.rdbkit.fixtures.ApiListing;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.ModuleType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GetAndGrepTest {
    @TempDir
    Path folder;

    @Test
    @Tag("server")
    void getShowsWhatTheServerSaysTheBytesMean() throws IOException {
        try (RedisServer server = RedisServer.start("redis-7.0")) {
            Map<String, Integer> sizes = Map.of("sparse", 100, "dense", 50_000);
            sizes.forEach((key, size) -> server.jedis()
                    .pfadd(
                            key,
                            IntStream.range(0, size).mapToObj(Integer::toString).toArray(String[]::new)));
            server.call("GEOADD", "shops", "10.752245", "59.913868", "Oslo", "-70.669265", "-33.448890", "Santiago");
            server.call("GEOADD", "shops", "180", "-16.8", "Taveuni", "180", "85.05112878", "Corner");
            server.call("SET", "fake", "HYLL but only text that starts so");
            Path dump = server.save(folder.resolve("dump.rdb"));

            assertThat(Run.of("get", dump, "dense", "--raw").exits(0).output())
                    .isEqualTo(Bytes.of(server.jedis().get("dense".getBytes(UTF_8))));
            for (String key : sizes.keySet()) {
                assertThat(Run.of("get", dump, key).exits(0).out())
                        .endsWith("\nHyperLogLog of about " + server.jedis().pfcount(key) + " distinct elements\n");
            }
            assertThat(Run.of("get", dump, "fake", "--json").exits(0).out()).contains("\"meaning\":null");
            for (String city : List.of("Oslo", "Santiago", "Taveuni", "Corner")) {
                var position = server.jedis().geopos("shops", city).get(0);
                assertThat(Run.of("get", dump, "shops", "--geo").exits(0).out())
                        .contains(String.format(
                                Locale.ROOT,
                                "\"%s\": longitude %.6f, latitude %.6f\n",
                                city,
                                position.getLongitude(),
                                position.getLatitude()));
            }

            Run.of("get", dump, "dense", "--geo").exits(2);
        }
    }

    @Test
    void getPrintsEveryKeyOfEveryKindOfDumpInertly() throws IOException {
        int printed = 0;
        for (String name : List.of(
                "redis-6.2/binary",
                "redis-6.2/streams",
                "redis-7.4/field-ttl",
                "redis-8.8/arrays",
                "redis-8.8/vector-set",
                "redis-8.8/stream-extras")) {
            Path dump = Dumps.named(name).path();
            for (String key : Run.of("export", dump, "--format", "keys")
                    .out()
                    .lines()
                    .limit(12)
                    .toList()) {
                assertThat(Run.of("get", dump, "--", key).exits(0).out())
                        .startsWith("db ")
                        .doesNotContainPattern("[\\x00-\\x09\\x0b-\\x1f]");
                assertThat(ApiListing.fieldsOf(Run.of("get", dump, "--json", "--", key)
                                .exits(0)
                                .out()))
                        .contains(".record.type string");
                Run.of("get", dump, "--raw", "--", key).exits(0);
                printed++;
            }
        }
        assertThat(printed).isGreaterThan(20);
    }

    @Test
    void getSaysWhenAKeyIsAbsentOrMayNotBeTheOne() throws IOException {
        Path dump = write(RdbBuilder.redis(9)
                .key(2, "empty")
                .len(0)
                .selectDb(1)
                .expiresAtMillis(1000)
                .key(4, "k")
                .len(1)
                .str("f", "\033v")
                .selectDb(2)
                .key(1, "k")
                .len(2)
                .str("a", "b")
                .end());

        Run first = Run.of("get", dump, "k").exits(0);
        assertThat(first.out())
                .isEqualTo("db 1 hash \"k\" at offset 19, expiring 1970-01-01T00:00:01Z\n\"f\": \"\\x1bv\"\n");
        assertThat(first.err()).contains("again, in database 2");
        assertThat(Run.of("get", dump, "k", "--db", 2, "--raw").exits(0).out()).isEqualTo("a\nb\n");
        assertThat(Run.of("get", dump, "unix://:secret@/a.sock").exits(1).err()).doesNotContain("secret");
        assertThat(Run.of("get", dump, "empty").exits(1).err()).contains("no key \"empty\"");
        assertThat(Run.of("get", dump, "k", "--db", 0, "--json").exits(1).out()).startsWith("{\"found\":false");

        Path log = write(new RdbBuilder()
                .raw(Files.readAllBytes(dump))
                .raw("*2\r\n$3\r\nDEL\r\n$1\r\nk\r\n")
                .bytes());
        assertThat(Run.of("get", log, "k", "--db", 1).exits(0).err()).contains("--replay");
        Path changed = write(RdbBuilder.redis(9).key(0, "k").str("v").endWithWrongChecksum());
        assertThat(Run.of("get", changed, "k", "--json").exits(3).out()).doesNotContain("\"record\"");
    }

    @Test
    void getExpandsOnlyWhatIsGzipToItsLastByte() throws IOException {
        ByteArrayOutputStream gzip = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(gzip)) {
            out.write("hello".getBytes(UTF_8));
        }
        Path dump = write(RdbBuilder.redis(9)
                .key(0, "whole")
                .str(gzip.toByteArray())
                .key(0, "cut")
                .str(Arrays.copyOf(gzip.toByteArray(), gzip.size() - 1))
                .key(0, "longer")
                .str(Arrays.copyOf(gzip.toByteArray(), gzip.size() + 1))
                .end());
        assertThat(Run.of("get", dump, "whole").exits(0).out()).endsWith("\ngzip of \"hello\"\n");
        assertThat(Run.of("get", dump, "whole", "--json").exits(0).out())
                .contains("{\"kind\":\"gzip\",\"base64\":\"aGVsbG8=\"}");
        for (String key : List.of("cut", "longer")) {
            assertThat(Run.of("get", dump, key).exits(0).out()).contains("\n\"\\x1f\\x8b");
        }
    }

    static Stream<org.junit.jupiter.params.provider.Arguments> documents() {
        return Stream.of(
                arguments(
                        document(0)
                                .u8(2, 32, 2, 1, 2)
                                .len(128)
                                .u8(5)
                                .str("a")
                                .u8(2)
                                .len(64)
                                .u8(2, 5, 2, 1, 2, 8, 2)
                                .len(-7)
                                .u8(2, 4, 4)
                                .f64(0.5)
                                .u8(2, 16, 5)
                                .intStr(1)
                                .u8(2, 2, 5)
                                .str("x\""),
                        "{\"a\":[null,-7,0.5,true,\"x\\\"\"]}"),
                arguments(document(2).u8(5).str("{\"a\":1}").u8(2, 0), "{\"a\":1}"),
                arguments(document(3).u8(5).lzfStr("[\"\\n\"]"), "[\"\\n\"]"),
                // The items of the next two are examples from RFC 8949's appendix.
                arguments(cbor("a2 6161 01 6162 82 02 03"), "{\"a\":1,\"b\":[2,3]}"),
                arguments(
                        cbor("88 3903e7 1bffffffffffffffff f93e00 fa47c35000 fb3ff199999999999a f4 f6 62c3bc"),
                        "[-1000,18446744073709551615,1.5,100000.0,1.1,false,null,\"\u00fc\"]"),
                arguments(
                        cbor("85 d848 42 ff01 d845 42 feff d854 42 00c0 d855 44 0000c03f da00010000 42 803f"),
                        "[[-1,1],[65534],[-2.0],[1.5],[1.0]]"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("documents")
    void getShowsEachVersionOfAJsonDocument(RdbBuilder file, String text) throws IOException {
        Path dump = write(file.u8(0).end());
        assertThat(Run.of("get", dump, "k").exits(0).out()).endsWith("\n" + text + "\n");
        assertThat(Run.of("get", dump, "k", "--raw").exits(0).out()).isEqualTo(text);
    }

    @Test
    void getShowsTheFieldsOfWhatIsNoDocument() throws IOException {
        for (RdbBuilder file : List.of(
                cbor("82 01"),
                cbor("01 01"),
                cbor("81".repeat(50_000) + "01"),
                cbor("7b7fffffffffffffff"),
                document(9).u8(5).str("{}"),
                document(0).u8(2, 3))) {
            assertThat(Run.of("get", write(file.u8(0).end()), "k").exits(0).out())
                    .contains("\n0: ");
        }
    }

    @Test
    void grepHasTheHabitsOfGrep() throws IOException {
        Path first = write(RdbBuilder.redis(9)
                .key(4, "user:1")
                .len(2)
                .str("mail", "\033to Ada@x.org", "b64", "YWRhQHgub3Jn")
                .end());
        Path second = write(RdbBuilder.redis(9).key(0, "k").str("ada@xyorg").end());

        assertThat(Run.of("grep", "-iF", "ada@x.org", first).exits(0).out()).isEqualTo("""
                db 0 hash "user:1" value of "mail" at offset 9: \\x1bto Ada@x.org
                db 0 hash "user:1" value of "b64" at offset 9 in base64: ada@x.org
                """);
        assertThat(Run.of("grep", "-c", "ada@x.org", first, second).exits(0).out())
                .isEqualTo(first + ": 1\n" + second + ": 1\n");
        assertThat(Run.of("grep", "-lF", "ada@x.org", first, second).exits(0).out())
                .isEqualTo(first + "\n");
        assertThat(Run.of("grep", "bob", first, second).exits(1).out()).isEmpty();
        assertThat(Run.of("grep", "(", first).exits(2).err()).contains("-F");
        Run.of("grep", "ada").exits(2);

        Path patterns = write("\uFEFFbob\r\n\r\nxyorg\r\n".getBytes(StandardCharsets.UTF_16LE));
        assertThat(Run.of("grep", "-l", "-f", patterns, first, second).exits(0).out())
                .isEqualTo(second + "\n");
        assertThat(Run.of("grep", "-f", write("xyorg \n".getBytes(UTF_8)), second)
                        .exits(1)
                        .err())
                .contains("spaces round");
    }

    @Test
    void grepGoesOnPastADamagedInputAndSaysSo() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9).key(0, "k").str("ada");
        Path cut = write(file.bytes());
        Path whole = write(file.end());
        Run run = Run.of("grep", "ada", cut, whole).exits(3);
        assertThat(run.out().lines()).hasSize(2);
        assertThat(run.err()).contains(cut.toString());
        assertThat(ApiListing.fieldsOf(
                        Run.of("grep", "ada", cut, whole, "--json").exits(3).out()))
                .contains(".files[].error.message string", ".files[].hit_count number");
    }

    private static RdbBuilder document(int version) {
        return RdbBuilder.redis(9)
                .key(7, "k")
                .len(ModuleType.of("ReJSON-RL", version).id());
    }

    private static RdbBuilder cbor(String hex) {
        return document(4).u8(5).str(new RdbBuilder().hex(hex).bytes());
    }

    private Path write(byte[] bytes) throws IOException {
        return Files.write(Files.createTempFile(folder, "dump", ".rdb"), bytes);
    }
}
