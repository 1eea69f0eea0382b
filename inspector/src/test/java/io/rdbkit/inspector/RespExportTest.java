package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import io.rdbkit.converter.Converter;
import io.rdbkit.converter.DataLossException;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.Opcode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RespExportTest {
    @TempDir
    Path folder;

    static List<String> servers() {
        return Servers.all();
    }

    private static ExportOptions resp(String target) {
        return ExportOptions.of(ExportFormat.RESP).withTarget(Target.parse(target));
    }

    private ExportReport pipe(Source dump, ExportOptions options, RedisServer server)
            throws IOException, InterruptedException {
        return ServerRuns.pipe(dump, options, server, folder);
    }

    /** The losses must be those of a conversion. */
    @ParameterizedTest
    @MethodSource("servers")
    @Tag("server")
    void aServerEndsUpAsIfItHadLoadedTheSnapshot(String name) throws Exception {
        Set<LossKind> all = EnumSet.allOf(LossKind.class);
        try (RedisServer server = RedisServer.start(name)) {
            for (Dump dump : ServerRuns.dumpsFor(name)) {
                ServerRuns.empty(server);
                ExportReport report = pipe(Source.of(dump.path()), resp(name).withAllowedLosses(all), server);
                List<Loss> losses = Converter.dryRun(Source.of(dump.path()), Exports.to(name))
                        .losses();
                assertThat(report.losses())
                        .as(dump.name())
                        .extracting(loss -> loss.kind() + " " + loss.count() + loss.samples())
                        .isEqualTo(losses.stream()
                                .map(loss -> loss.kind() + " " + loss.count() + loss.samples())
                                .toList());
                ServerRuns.assertHoldsAllBut(losses, dump, server);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"redis-5.0/streams", "redis-6.2/streams", "redis-7.0/streams", "redis-6.2/dead-stream-node"})
    @Tag("server")
    void aStreamKeepsItsConsumersTimesAndItsCounters(String name) throws Exception {
        Path dump = Dumps.named(name).path();
        try (RedisServer fed = RedisServer.start("redis-7.0");
                RedisServer loaded = RedisServer.load("redis-7.0", dump)) {
            pipe(Source.of(dump), resp("7.0"), fed);
            assertThat(savedLines(fed)).isNotEmpty().containsExactlyInAnyOrderElementsOf(savedLines(loaded));
        }
    }

    /** An empty stream's first ID depends on its history, and no command shows what it is used for. */
    private List<String> savedLines(RedisServer server) throws IOException {
        Path saved = folder.resolve("saved.rdb");
        Files.deleteIfExists(saved);
        return Exports.lines(Files.readAllBytes(server.save(saved))).stream()
                .map(line -> line.contains("'entries':[]") ? line.replaceAll("'first_id':'[-0-9]+'", "") : line)
                .toList();
    }

    @Test
    @Tag("server")
    void bigKeysGoInBatchesAndReplaceWhatIsThere() throws Exception {
        RdbBuilder file = RdbBuilder.redis(9).key(1, "list").len(2502).str("first");
        IntStream.range(0, 2500).forEach(file::intStr);
        file.str(new byte[2 << 20]).key(0, "string").str(new byte[(16 << 20) + 1]);
        byte[] snapshot = file.end();
        try (RedisServer server = RedisServer.start("redis-7.0")) {
            server.call("SADD", "list", "stale");
            pipe(Exports.source(snapshot), resp("7.0"), server);
            assertThat(server.text("INFO", "commandstats"))
                    .contains("cmdstat_rpush:calls=4,", "cmdstat_append:calls=1,");
            assertThat(server.jedis().lrange("list", 2500, 2501))
                    .extracting(String::length)
                    .containsExactly(4, 2 << 20);
            assertThat(server.text("LLEN", "list")).isEqualTo("2502");
            assertThat(server.text("STRLEN", "string")).isEqualTo("16777217");
        }
    }

    @Test
    void nothingReachesAPipeFromAFileThatWillBeRefused() throws IOException {
        Path damaged = Files.write(
                folder.resolve("damaged.rdb"),
                RdbBuilder.redis(9).key(0, "k").str("v").endWithWrongChecksum());
        ByteArrayOutputStream pipe = new ByteArrayOutputStream();
        assertThatThrownBy(() -> Exporter.export(Source.of(damaged), Destination.of(pipe, "pipe"), resp("7.0")))
                .isInstanceOf(RdbException.class);
        assertThatThrownBy(() -> Exporter.export(
                        Source.of(Dumps.named("redis-7.4/field-ttl").path()),
                        Destination.of(pipe, "pipe"),
                        resp("7.0")))
                .isInstanceOf(DataLossException.class)
                .hasMessageContaining("field-expiries (2 keys)");
        assertThat(pipe.size()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "redis-7.4, 70368744177663, HPEXPIREAT h 70368744177663 FIELDS 1 f,",
        "redis-7.4, 70368744177664, HPEXPIREAT h 70368744177663 FIELDS 1 f, DISTANT_FIELD_EXPIRIES",
        "valkey-9, 70368744177664, HPEXPIREAT h 70368744177664 FIELDS 1 f,",
        "keydb, 5, PEXPIREMEMBERAT h f 5,",
        "redis-7.2, 5, '', FIELD_EXPIRIES"
    })
    void aFieldsExpiryTakesTheTargetsCommand(String target, long expiry, String command, LossKind loss)
            throws IOException {
        byte[] file = RdbBuilder.valkey(80)
                .key(22, "h")
                .len(1)
                .str("f", "v")
                .le(expiry, 8)
                .end();
        if (loss != null) {
            assertThatThrownBy(() -> Exports.export(file, resp(target))).hasMessageContaining(loss.label());
        }
        byte[] commands =
                Exports.export(file, resp(target).withAllowedLosses(loss == null ? List.of() : List.of(loss)));
        assertThat(words(commands)).isEqualTo(("SELECT 0 DEL h HSET h f v " + command).strip());
    }

    @Test
    void aModulesValueAndMetadataAreRestoredButItsAuxIsALoss() throws IOException {
        long module = ModuleType.of("test-type", 1).id();
        byte[] file = RdbBuilder.redis(13)
                .u8(247)
                .len(module)
                .u8(2, 1, 0)
                .key(7, "m")
                .len(module)
                .u8(2, 9, 0)
                .u8(243, 1)
                .le(1, 4)
                .u8(2, 7, 0)
                .key(0, "k")
                .str("v")
                .end();
        assertThatThrownBy(() -> Exports.export(file, resp("8.6")))
                .hasMessageEndingWith("would lose data: module-aux (1 record)");
        assertThatThrownBy(() -> Exports.export(file, resp("8.4")))
                .hasMessageEndingWith("module-aux (1 record), key-metadata (1 key)");
        String commands = words(Exports.export(file, resp("8.6").withAllowedLosses(List.of(LossKind.MODULE_AUX))));
        assertThat(commands)
                .isEqualTo("SELECT 0 RESTORE m 0 "
                        + payload(new RdbBuilder().u8(7).len(module).u8(2, 9, 0)) + " REPLACE RESTORE k 0 "
                        + payload(new RdbBuilder()
                                .u8(243, 1)
                                .le(1, 4)
                                .u8(2, 7, 0, 0)
                                .str("v")) + " REPLACE");
    }

    @Test
    void whatNoCommandCarriesIsALoss() throws IOException {
        Map<LossKind, byte[]> files = Map.of(
                LossKind.MEMCACHED_FLAGS,
                RdbBuilder.redis(9)
                        .aux("df-ver", "df-v1.30")
                        .u8(Opcode.DRAGONFLY_KEY_FLAGS)
                        .le(2, 4)
                        .le(7, 4)
                        .key(0, "k")
                        .str("v")
                        .end(),
                LossKind.SLOT_IMPORTS,
                RdbBuilder.valkey(80)
                        .u8(Opcode.VALKEY_SLOT_IMPORT)
                        .str("job")
                        .len(1)
                        .len(0)
                        .len(5)
                        .key(0, "k")
                        .str("v")
                        .end(),
                LossKind.MEMBER_EXPIRIES,
                RdbBuilder.redis(9)
                        .key(0, "k")
                        .str("v")
                        .aux("keydb-subexpire-key", "m")
                        .aux("keydb-subexpire-when", "5")
                        .end());

        for (Map.Entry<LossKind, byte[]> file : files.entrySet()) {
            assertThat(catchThrowableOfType(
                                    DataLossException.class, () -> Exports.export(file.getValue(), resp("valkey-9.1")))
                            .losses())
                    .extracting(Loss::kind, Loss::count)
                    .containsExactly(tuple(file.getKey(), 1L));
            assertThat(words(Exports.export(
                            file.getValue(), resp("valkey-9.1").withAllowedLosses(List.of(file.getKey())))))
                    .isEqualTo("SELECT 0 SET k v");
        }
    }

    @Tag("server")
    @Test
    void cachedScriptsAreLoadedUnlessNoServerCanCompileThem() throws Exception {
        byte[] file = RdbBuilder.redis(9)
                .aux("df-ver", "df-v1.30")
                .aux("lua", "return 7")
                .aux("lua", "return 7 // 2")
                .end();

        try (RedisServer server = RedisServer.start("redis-6.2")) {
            ExportReport report = pipe(Exports.source(file), resp("6.2"), server);

            assertThat(server.text("INFO", "memory")).contains("number_of_cached_scripts:1\r");
            assertThat(report.remarks()).extracting(Remark::id).containsExactly("unportable-scripts");
        }
    }

    @Tag("server")
    @Test
    void aLastIdBelowTheHighestDeletedOneIsKept() throws Exception {
        byte[] file = Exports.imported(
                "7.0",
                "{'key':'s','type':'stream','value':{'entries':[{'id':'1-1','fields':{'f':1}}],'last_id':'3-1','max_deleted_id':'5-1'}}");

        try (RedisServer server = RedisServer.start("redis-7.0")) {
            ExportReport report = pipe(Exports.source(file), resp("7.0"), server);

            assertThat(server.text("XADD", "s", "3-*", "f", "v")).isEqualTo("3-2");
            assertThat(report.remarks()).extracting(Remark::id).containsExactly("wrong-stream-counters");
        }
    }

    @Test
    void nothingReachesAPipeFromAFileWithAScoreOrALibraryThatAServerRefuses() throws IOException {
        for (byte[] file : List.of(
                RdbBuilder.redis(10)
                        .key(0, "k")
                        .str("v")
                        .key(5, "z")
                        .len(1)
                        .str("m")
                        .f64(Double.NaN)
                        .end(),
                RdbBuilder.redis(10)
                        .key(0, "k")
                        .str("v")
                        .u8(Opcode.FUNCTION)
                        .str("#!lua name=a\nnot Lua")
                        .end())) {
            ByteArrayOutputStream pipe = new ByteArrayOutputStream();
            Source source = Source.of(() -> new ByteArrayInputStream(file), "in");

            assertThatThrownBy(() -> Exporter.export(
                            source, Destination.of(pipe, "pipe"), resp("7.0").withThreads(1)))
                    .isInstanceOf(RdbException.class);
            assertThat(pipe.size()).isZero();
        }
    }

    private static String payload(RdbBuilder value) {
        value.le(13, 2);
        return Latin1.text(value.le(RdbBuilder.crc64(value.bytes()), 8).bytes());
    }

    private static String words(byte[] commands) {
        return Latin1.text(commands)
                .replaceAll("[*$]\\d+\r\n", "")
                .replace("\r\n", " ")
                .strip();
    }
}
