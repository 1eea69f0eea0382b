package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SnapshotInfoTest {
    private static final long WRITTEN_AT_SECONDS = 1_700_000_000;

    @TempDir
    Path folder;

    static SnapshotInfo read(byte[] bytes) throws IOException {
        return Describer.describe(Source.of(new ByteArrayInputStream(bytes), "test"), InfoOptions.defaults());
    }

    static SnapshotInfo read(Path path) throws IOException {
        return Describer.describe(Source.of(path), InfoOptions.defaults());
    }

    private static String sha256(byte[] bytes) throws NoSuchAlgorithmException {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    }

    private static List<String> remarks(byte[] file) throws IOException {
        return read(file).remarks().stream().map(Remark::id).toList();
    }

    static List<Dump> dumpsWithContents() {
        return Dumps.committed().stream()
                .filter(dump -> dump.expected().isPresent() && !dump.name().endsWith("vector-set"))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("dumpsWithContents")
    void countsTheKeysThatTheServerHad(Dump dump) throws IOException {
        Keyspace keys = read(dump.path()).keyspace();
        List<Map<String, Object>> expected = dump.expected().orElseThrow().records().stream()
                .filter(record -> record.containsKey("key"))
                .toList();

        Map<Object, Long> byDatabase = new HashMap<>();
        keys.byDatabase().forEach((database, totals) -> byDatabase.put((long) database, totals.keyCount()));
        Map<Object, Long> byType = new HashMap<>();
        keys.byType().forEach((type, totals) -> byType.put(type.label(), totals.keyCount()));
        assertThat(byDatabase)
                .isEqualTo(
                        expected.stream().collect(Collectors.groupingBy(key -> key.get("db"), Collectors.counting())));
        assertThat(byType)
                .isEqualTo(expected.stream()
                        .collect(Collectors.groupingBy(key -> key.get("type"), Collectors.counting())));
        assertThat(keys.total().expiringKeyCount())
                .isEqualTo(expected.stream()
                        .filter(key -> key.get("expires_at") != null)
                        .count());
    }

    @Test
    void findsNothingUnstockInWhatServersWrote() throws IOException {
        for (Dump dump : Dumps.committed()) {
            assertThat(remarks(dump.bytes()))
                    .as(dump.name())
                    .isSubsetOf(
                            "checksum-disabled",
                            "dead-stream-nodes",
                            "deleted-stream-entries",
                            "wide-back-length",
                            "narrow-back-length");
        }
    }

    @Test
    void hashesTheFileAsStoredFromAPathOrAPipe() throws Exception {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(Dumps.named("redis-6.2/basic").bytes());
        }
        byte[] stored = packed.toByteArray();

        for (SnapshotInfo info : List.of(read(stored), read(Files.write(folder.resolve("dump"), stored)))) {
            assertThat(info.wrappers()).containsExactly("gzip");
            assertThat(info.files())
                    .extracting(SnapshotInfo.StoredFile::sha256, SnapshotInfo.StoredFile::byteCount)
                    .containsExactly(tuple(sha256(stored), (long) stored.length));
        }
    }

    @Test
    void hashesEachPartOfAFolderAndFlagsItsBaseAlone() throws Exception {
        Path parts = Dumps.appendOnlyFolder().path();
        SnapshotInfo whole = read(parts);

        assertThat(whole.files()).hasSize(3);
        for (SnapshotInfo.StoredFile file : whole.files()) {
            assertThat(file.sha256()).isEqualTo(sha256(Files.readAllBytes(Path.of(file.name()))));
        }
        assertThat(whole.remarks()).extracting(Remark::id, Remark::count).containsExactly(tuple("later-commands", 2L));
        assertThat(read(parts.resolve("appendonly.aof.2.base.rdb")).remarks())
                .extracting(Remark::id)
                .containsExactly("base-file-only");
    }

    @Test
    void tellsOriginAndWhatHadExpiredByThen() throws IOException {
        long writtenAt = 1000 * WRITTEN_AT_SECONDS;
        SnapshotInfo info = read(RdbBuilder.redis(9)
                .aux("redis-ver", "6.2.11")
                .aux("ctime", "" + WRITTEN_AT_SECONDS)
                .aux("repl-id", "abc")
                .aux("repl-offset", "9000000000")
                .selectDb(0)
                .expiresAtMillis(0)
                .key(0, "epoch")
                .str("v")
                .expiresAtMillis(writtenAt - 1)
                .key(0, "before")
                .str("v")
                .expiresAtMillis(writtenAt + 1)
                .key(0, "after")
                .str("v")
                .expiresAtMillis(Long.MAX_VALUE)
                .key(0, "far")
                .str("v")
                .end());

        assertThat(info.serverVersion()).contains(Bytes.of("6.2.11"));
        assertThat(info.createdAt()).contains(Instant.parse("2023-11-14T22:13:20Z"));
        assertThat(info.replicationId()).contains(Bytes.of("abc"));
        assertThat(info.replicationOffset()).hasValue(9_000_000_000L);
        assertThat(info.expiredWhenWritten().orElseThrow().samples())
                .containsExactly(Bytes.of("epoch"), Bytes.of("before"));
        assertThat(info.expiredNow().keyCount()).isEqualTo(3);
        assertThat(info.remarks()).extracting(Remark::id).containsExactly("mostly-expired");
    }

    static Stream<Arguments> oddFiles() {
        byte[] hash = RdbBuilder.listpack("f", "v");
        byte[] sound = RdbBuilder.redis(9).end();
        return Stream.of(
                Arguments.of(
                        "type-newer-than-header",
                        RdbBuilder.redis(9).selectDb(0).key(16, "h").str(hash).end()),
                Arguments.of(
                        "record-newer-than-header",
                        RdbBuilder.redis(6).aux("redis-bits", "64").end()),
                Arguments.of(
                        "header-unlike-server",
                        RdbBuilder.redis(9).aux("redis-ver", "7.0.15").end()),
                Arguments.of(
                        "wrong-size-hint",
                        RdbBuilder.redis(9)
                                .selectDb(0)
                                .resizeDb(2, 0)
                                .key(0, "k")
                                .str("v")
                                .end()),
                Arguments.of(
                        "empty-collections",
                        RdbBuilder.redis(9).selectDb(0).key(2, "s").len(0).end()),
                Arguments.of(
                        "empty-collections",
                        RdbBuilder.redis(9)
                                .selectDb(0)
                                .key(13, "h")
                                .str(RdbBuilder.ziplist())
                                .end()),
                Arguments.of(
                        "bad-creation-time",
                        RdbBuilder.redis(9).aux("ctime", "soon").end()),
                Arguments.of(
                        "outdated-encoding",
                        RdbBuilder.redis(10)
                                .selectDb(0)
                                .key(13, "h")
                                .str(RdbBuilder.ziplist("f", "v"))
                                .end()),
                Arguments.of(
                        "expiry-in-seconds",
                        RdbBuilder.redis(9)
                                .selectDb(0)
                                .key(0, "a")
                                .str("v")
                                .u8(253)
                                .le(5, 4)
                                .key(0, "k")
                                .str("v")
                                .end()),
                Arguments.of(
                        "databases-out-of-order",
                        RdbBuilder.redis(9).selectDb(1).selectDb(0).end()),
                Arguments.of(
                        "keys-before-database",
                        RdbBuilder.redis(9).key(0, "k").str("v").end()),
                Arguments.of(
                        "unknown-aux", RdbBuilder.redis(9).aux("made-by", "me").end()),
                Arguments.of(
                        "repeated-aux",
                        RdbBuilder.redis(9)
                                .aux("used-mem", "1")
                                .aux("used-mem", "2")
                                .end()),
                Arguments.of("checksum-disabled", RdbBuilder.redis(9).endWithZeroChecksum()),
                Arguments.of(
                        "padding",
                        new RdbBuilder().raw(sound).raw(new byte[100]).bytes()),
                Arguments.of(
                        "end-mark",
                        new RdbBuilder().raw(sound).raw("0123456789".repeat(4)).bytes()),
                Arguments.of(
                        "trailing-bytes",
                        new RdbBuilder().raw(sound).raw("hidden").bytes()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("oddFiles")
    void remarksOnWhatNoStockServerWrites(String id, byte[] file) throws IOException {
        assertThat(remarks(file)).containsExactly(id);
    }

    @Test
    void listsModuleTypesWithTheirKeysAndAux() throws IOException {
        long json = ModuleType.of("ReJSON-RL", 3).id();
        long search = ModuleType.of("scdtype00", 2).id();
        SnapshotInfo info = read(RdbBuilder.redis(9)
                .u8(247)
                .len(search)
                .len(2)
                .len(1)
                .len(0)
                .selectDb(0)
                .key(7, "a")
                .len(json)
                .len(5)
                .str("{}")
                .len(0)
                .key(7, "b")
                .len(json)
                .len(5)
                .str("[]")
                .len(0)
                .end());

        assertThat(info.modules())
                .extracting(
                        SnapshotInfo.ModuleData::name,
                        SnapshotInfo.ModuleData::keyCount,
                        SnapshotInfo.ModuleData::auxCount)
                .containsExactly(tuple("ReJSON-RL", 2L, 0L), tuple("scdtype00", 0L, 1L));
        assertThat(ServerFitTest.fit(info, "redis-6.2").reasons())
                .containsExactly("needs the modules for ReJSON-RL, scdtype00");
    }

    @Test
    void filtersTheCountsButJudgesTheWholeFile() throws IOException {
        SnapshotInfo info = Describer.describe(
                Source.of(Dumps.named("redis-6.2/streams").path()),
                InfoOptions.defaults().withFilter(KeyFilter.matching("no such key")));

        assertThat(info.keyspace().total().keyCount()).isZero();
        assertThat(ServerFitTest.fit(info, "redis-4.0").losses())
                .extracting(Loss::kind)
                .containsExactly(LossKind.STREAMS);
    }

    @Test
    void isTheSameOnAnyNumberOfThreads() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9).aux("ctime", "" + WRITTEN_AT_SECONDS);
        for (int i = 0; i < 20_000; i++) {
            if (i % 4 == 0) {
                file.selectDb(i / 4).resizeDb(4, 4);
            }
            file.expiresAtMillis(i).key(0, "key" + i).str("v".repeat(100));
        }
        Source source = Source.of(Files.write(folder.resolve("dump"), file.end()));
        SnapshotInfo one = Describer.describe(source, InfoOptions.defaults().withThreads(1));

        assertThat(Describer.describe(source, InfoOptions.defaults().withThreads(4))
                        .toJson())
                .isEqualTo(one.toJson());
        assertThat(one.remarks()).extracting(Remark::id).containsExactly("mostly-expired");
        assertThat(one.keyspace().byDatabase()).hasSize(4096).containsKey(4095);
        assertThat(one.keyspace().total().keyCount()).isEqualTo(20_000);
    }
}
