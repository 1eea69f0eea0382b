package io.rdbkit.inspector;

import static io.rdbkit.fixtures.RdbBuilder.listpack;
import static io.rdbkit.inspector.Faults.file;
import static io.rdbkit.inspector.Faults.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.DumpRefusedException;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.inspector.VerifyWarning.Kind;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class VerifierTest {
    @TempDir
    Path folder;

    @Test
    void findsEveryRealDumpSound() throws IOException {
        for (Dump dump : Dumps.all()) {
            List<RdbException> errors = new ArrayList<>();
            try {
                VerifyReport report = Verifier.verify(Source.of(dump.path()), VerifyOptions.defaults());
                assertThat(report.warnings())
                        .as(dump.name())
                        .noneMatch(warning -> warning.kind() == Kind.WRONG_ORDER
                                || (warning.kind() == Kind.TYPE_NEWER_THAN_HEADER && !dump.isPublic()));
                assertThat(allErrors(dump.bytes())).as(dump.name()).isEmpty();
            } catch (RdbException e) {
                errors.add(e);
            }
            assertThat(errors)
                    .as(dump.name())
                    .hasSize(dump.mustBeRefused() || dump.name().endsWith("zipmap_big_len") ? 1 : 0);
        }
    }

    @Tag("server")
    @ParameterizedTest
    @MethodSource("io.rdbkit.inspector.Faults#all")
    void refusesWhatAServerRefuses(Faults.Fault fault) throws IOException {
        RdbException error = catchThrowableOfType(RdbException.class, () -> verify(fault.bytes()));
        assertThat(error).hasMessageContaining(fault.message()).hasMessageStartingWith("test, offset ");
        assertThat(allErrors(fault.bytes()))
                .extracting(RdbException::getMessage)
                .containsExactly(error.getMessage());
        if (Servers.present().contains(fault.server())) {
            Path file = Files.write(folder.resolve("fault.rdb"), fault.bytes());
            assertThatThrownBy(() -> RedisServer.load(fault.server(), file, "crash-log-enabled no")
                            .close())
                    .isInstanceOf(DumpRefusedException.class);
        }
    }

    @Tag("server")
    @Test
    void acceptsNamesThatOnlyLookRepeated() throws IOException {
        RdbBuilder file = Faults.consumer(
                Faults.pending(Faults.stream().len(2).str("g").u8(5, 0, 1)).len(1), "g", 5);
        Faults.consumer(Faults.pending(file.str("h").u8(5, 0, 1)).len(1), "g", 5)
                .key(2, "set")
                .len(3)
                .str("7", "07", "+7")
                .key(1, "list")
                .len(2)
                .str("a", "a")
                .selectDb(1)
                .key(0, "k")
                .str("v")
                .u8(245)
                .str("#!LUA \"NAME=\\x6b\" \r\nredis.register_function('f', function() end)");
        assertThat(verify(file.end()).warnings()).isEmpty();
        try (RedisServer server = RedisServer.load("redis-7.0", Files.write(folder.resolve("sound.rdb"), file.end()))) {
            assertThat(server.jedis().dbSize()).isEqualTo(3);
        }
    }

    static Stream<Arguments> warnings() {
        Object[] many = Collections.nCopies(70_000, 1).toArray();
        return Stream.of(
                Arguments.of(Kind.MODULE_DATA, key(7).len(1L << 40).u8(0).end()),
                Arguments.of(
                        Kind.MODULE_DATA,
                        file(10).u8(247).len(1L << 40).u8(2, 1, 0).end()),
                Arguments.of(Kind.HIGH_DATABASES, file(10).selectDb(16).end()),
                Arguments.of(
                        Kind.TYPE_NEWER_THAN_HEADER, key(20).str(listpack("a")).end()),
                Arguments.of(
                        Kind.TYPE_NEWER_THAN_HEADER, file(10).u8(244, 1, 1, 0).end()),
                Arguments.of(
                        Kind.TYPE_NEWER_THAN_HEADER,
                        file(10).u8(243, 0).key(0, "k").str("v").end()),
                Arguments.of(Kind.EMPTY_COLLECTIONS, key(2).len(0).end()),
                Arguments.of(
                        Kind.EMPTY_COLLECTIONS, key(18).u8(1, 2).str(listpack()).end()),
                Arguments.of(
                        Kind.DEAD_STREAM_NODES,
                        Dumps.named("redis-6.2/dead-stream-node").bytes()),
                Arguments.of(
                        Kind.WRONG_STREAM_LENGTHS,
                        Faults.node(key(15).len(1)).u8(2, 5, 0, 0).end()),
                Arguments.of(
                        Kind.DISPUTED_BACK_LENGTH,
                        Dumps.named("redis-7.4/backlen").bytes()),
                Arguments.of(
                        Kind.OVERFULL_LIST_NODE,
                        key(18).u8(1, 2).str(listpack(many)).end()),
                Arguments.of(
                        Kind.WRONG_ORDER, key(17).str(listpack(9, 1, 10, 1)).end()),
                Arguments.of(
                        Kind.WRONG_ORDER,
                        Faults.node(key(15).len(1)).u8(1, 4, 0, 0).end()),
                Arguments.of(
                        Kind.TYPE_NEWER_THAN_HEADER,
                        file(10).u8(245)
                                .str(Faults.LIBRARY.replace("redis", "server"))
                                .end()),
                Arguments.of(
                        Kind.UNCHECKED_CODE,
                        file(10).u8(245)
                                .str("#!lua name=a\nwhile 1 do end")
                                .u8(245)
                                .str("#!lua name=b\nrepeat until nil")
                                .end()),
                Arguments.of(
                        Kind.UNCHECKED_CODE,
                        RdbBuilder.redis(12)
                                .aux("redis-ver", "8.2.0")
                                .u8(245)
                                .str(Faults.LIBRARY + " redis.novelty()")
                                .end()),
                Arguments.of(Kind.CHECKSUM_DISABLED, file(10).endWithZeroChecksum()),
                Arguments.of(Kind.TRAILING_BYTES, Dumps.appendOnlyFile().bytes()));
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("warnings")
    void warnsOfWhatIsSoundButNotSafeEverywhere(Kind kind, byte[] bytes) throws IOException {
        assertThat(verify(bytes).warnings()).extracting(VerifyWarning::kind).containsExactly(kind);
    }

    @Test
    void findsTheFirstRepeatAmongMoreNamesThanFitMemoryOnAnyNumberOfThreads() {
        RdbBuilder keys = file(10);
        RdbBuilder members = key(2).len(250_050);
        IntStream.range(0, 250_000).forEach(i -> {
            keys.key(0, i).str("");
            members.str(i);
        });
        long[] offsets = {keys.size(), members.size()};
        IntStream.range(0, 50).forEach(i -> {
            keys.key(0, 9000 - i).str("");
            members.str(9000 - i);
        });
        List<byte[]> files = List.of(keys.end(), members.end());
        for (int i = 0; i < 4; i++) {
            Source source = Source.of(new ByteArrayInputStream(files.get(i % 2)), "test");
            VerifyOptions options = VerifyOptions.defaults().withThreads(i < 2 ? 1 : 4);
            RdbException error = catchThrowableOfType(RdbException.class, () -> Verifier.verify(source, options));
            assertThat(error.offset()).hasValue(offsets[i % 2]);
            assertThat(error.key()).hasValue(Bytes.of(i % 2 == 0 ? "9000" : "k"));
        }
    }

    @Test
    void goesOnAfterErrorsInValuesAndInFraming() throws IOException {
        RdbBuilder file =
                users(file(10), 0).key(4, "lzf").len(2).hex(Faults.BAD_LZF).str("v", "g", "w");
        users(file.key(5, "nan").len(1).str("a").f64(Double.NaN), 100);
        long unknownType = file.size();
        users(file.u8(99, 98, 97), 200).key(2, "twice").len(2).str("a", "a");
        long overrun = users(file, 300).size();
        users(file.key(0, "long").len(1L << 30), 400).key(0, "big").str("x".repeat(300_000));
        users(file, 500).key(0, "user:7").str("again");

        List<RdbException> errors = allErrors(file.end());

        assertThat(errors.stream()
                        .map(error -> error.key()
                                .map(Bytes::utf8)
                                .orElseGet(() -> "@" + error.offset().orElseThrow())))
                .containsExactly("lzf", "nan", "@" + unknownType, "twice", "@" + overrun, "user:7");
    }

    @Test
    void listsEachBlockOfZerosOnce() throws IOException {
        RdbBuilder file = users(file(10), 0);
        long first = file.size();
        long second = users(file.raw(new byte[3000]), 100).size();
        assertThat(allErrors(users(file.raw(new byte[3000]), 200).end()))
                .extracting(error -> error.offset().orElseThrow())
                .containsExactly(first, second);
    }

    @Test
    void takesNoFieldOfADamagedHashForAKey() throws IOException {
        RdbBuilder file =
                users(file(12), 0).key(24, "hash").le(4102444800000L, 8).len(200);
        IntStream.range(0, 200).forEach(i -> file.len(0).str("user:" + i, "name " + i));
        int hole = file.size() - 3000;
        IntStream.range(0, 20).forEach(i -> file.key(2, "set:" + i).len(2).str("a", i == 9 ? "a" : "b"));
        byte[] bytes = file.end();
        Arrays.fill(bytes, hole, hole + 512, (byte) 0);
        assertThat(allErrors(bytes))
                .extracting(error -> error.key().orElseThrow().utf8())
                .containsExactly("hash", "set:9");
    }

    @Test
    void listsAWrongChecksumOrAnEarlyEndOnce() throws IOException {
        assertThat(allErrors(users(file(10), 0).endWithWrongChecksum()))
                .extracting(RdbException::kind)
                .containsExactly(RdbException.Kind.WRONG_CHECKSUM);
        assertThat(allErrors(Arrays.copyOf(users(file(10), 0).end(), 500)))
                .extracting(RdbException::kind)
                .containsExactly(RdbException.Kind.TRUNCATED);
    }

    private static RdbBuilder users(RdbBuilder file, int from) {
        IntStream.range(from, from + 100).forEach(i -> file.key(0, "user:" + i).str("name " + i));
        return file;
    }

    private static VerifyReport verify(byte[] bytes) throws IOException {
        return Verifier.verify(Source.of(new ByteArrayInputStream(bytes), "test"), VerifyOptions.defaults());
    }

    private static List<RdbException> allErrors(byte[] bytes) throws IOException {
        List<RdbException> errors = new ArrayList<>();
        VerifyReport report = Verifier.verify(
                Source.of(new ByteArrayInputStream(bytes), "test"),
                VerifyOptions.defaults().withAllErrorsTo(errors::add));
        assertThat(report.errorCount()).isEqualTo(errors.size());
        return errors;
    }
}
