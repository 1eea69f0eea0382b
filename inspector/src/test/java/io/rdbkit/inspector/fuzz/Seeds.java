package io.rdbkit.inspector.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.rdbkit.converter.Destination;
import io.rdbkit.converter.LossKind;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Libraries;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.inspector.ExportFormat;
import io.rdbkit.inspector.ExportOptions;
import io.rdbkit.inspector.Exporter;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.decode.FileHeader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The first inputs: a small example of each kind of record in the project's own dumps, for each target. */
final class Seeds {
    private static final int MAX_RECORD_SIZE = 1200;

    private final List<byte[]> inputs = new ArrayList<>();
    private final Random random = new Random(1);

    private Seeds() {}

    static List<byte[]> all() throws IOException {
        Seeds seeds = new Seeds();
        for (String log : logs()) {
            for (FuzzTarget target : EnumSet.of(FuzzTarget.LOG, FuzzTarget.EXPLAIN, FuzzTarget.REPORTS)) {
                seeds.add(target, Latin1.bytes(log));
            }
        }
        for (byte[] snapshot : snapshots()) {
            for (FuzzTarget target : EnumSet.range(FuzzTarget.READER, FuzzTarget.VERIFY)) {
                seeds.add(target, snapshot);
            }
            seeds.add(FuzzTarget.SALVAGE, snapshot);
            ByteArrayOutputStream lines = new ByteArrayOutputStream();
            Exporter.export(
                    FuzzTarget.source(snapshot),
                    Destination.of(lines, "lines"),
                    ExportOptions.of(ExportFormat.JSONL).withAllowedLosses(EnumSet.allOf(LossKind.class)));
            seeds.add(FuzzTarget.IMPORT, lines.toByteArray());
        }
        seeds.add(FuzzTarget.LUA, Libraries.computedNames().getBytes(ISO_8859_1));
        for (Libraries.Example example : Libraries.examples()) {
            seeds.add(FuzzTarget.LUA, example.code().getBytes(ISO_8859_1));
        }
        Object[] entries = {"a", 7, -300, 70_000, 1L << 40, "b".repeat(300)};
        byte[] zipmap = new RdbBuilder().hex("01 0161 0201 6869 00 ff").bytes();
        for (byte[] packed : List.of(
                RdbBuilder.ziplist(entries), RdbBuilder.listpack(entries), RdbBuilder.intset(4, -1, 9), zipmap)) {
            seeds.add(FuzzTarget.CURSORS, packed);
            seeds.add(FuzzTarget.LZF, packed);
            seeds.add(FuzzTarget.EXPLAIN, packed);
        }
        RdbBuilder payload =
                new RdbBuilder().u8(16).lzfStr(RdbBuilder.listpack(entries)).le(11, 2);
        seeds.add(
                FuzzTarget.EXPLAIN,
                payload.le(RdbBuilder.crc64(payload.bytes()), 8).bytes());
        return seeds.inputs;
    }

    private void add(FuzzTarget target, byte[] input) {
        inputs.add(target.seed(input, random.nextInt(256)));
    }

    private static List<String> logs() {
        String commands = Logs.of("SELECT 1", "#TS:1", "MULTI", "SET k v PXAT 1", "ZUNIONSTORE k 1 z", "EXEC")
                + Logs.command("RPUSH", "l", Logs.of("DEL k"), "");
        return List.of(commands, Logs.base() + commands, commands.replace("\r", ""), commands + "\0\0\0\0" + commands);
    }

    /** Each has a zero checksum, so that a changed byte is not refused for that alone. */
    private static List<byte[]> snapshots() throws IOException {
        Map<String, byte[]> byKind = new TreeMap<>();
        for (Dump dump : Dumps.committed()) {
            byte[] file = dump.bytes();
            try (RecordDecoder records = RecordDecoder.open(Source.of(dump.path()))) {
                while (records.next()) {
                    String kind = records.kind() == RecordKind.KEY
                            ? records.storedType() + " " + records.prefix().isEmpty()
                            : records.kind().name();
                    records.value().skip();
                    byte[] record = Arrays.copyOfRange(
                            file, (int) records.offset(), (int) records.input().offset());
                    if (record.length <= MAX_RECORD_SIZE) {
                        RdbBuilder snapshot = new RdbBuilder()
                                .raw(Arrays.copyOf(file, FileHeader.SIZE))
                                .selectDb(0)
                                .raw(record);
                        byKind.put(kind + (record.length > 150), snapshot.endWithZeroChecksum());
                    }
                }
            }
        }
        List<byte[]> snapshots = new ArrayList<>(byKind.values());
        unwritten().map(RdbBuilder::endWithZeroChecksum).forEach(snapshots::add);
        return snapshots;
    }

    /** What none of the servers behind those dumps writes. */
    private static Stream<RdbBuilder> unwritten() {
        return Stream.of(
                RdbBuilder.redis(15)
                        .u8(242, 1, 2)
                        .str("a", "b")
                        .key(32, "t")
                        .len(1)
                        .str("x", "y")
                        .key(30, "p")
                        .str(RdbBuilder.listpack(1, "x", 2)),
                RdbBuilder.redis(15)
                        .key(31, "t")
                        .u8(1, 1)
                        .str("a", "x")
                        .key(29, "p")
                        .u8(0)
                        .str(RdbBuilder.listpack("a"), RdbBuilder.listpack(0, "x")),
                RdbBuilder.redis(13)
                        .u8(243, 1)
                        .le(0x12345601, 4)
                        .u8(5)
                        .str("m")
                        .u8(0)
                        .key(0, "k")
                        .str("v"),
                RdbBuilder.redis(10)
                        .u8(246)
                        .str("lib", "LUA")
                        .u8(1)
                        .str("about", "local server = redis --[[x]] server.register_function(1, server.log)"),
                RdbBuilder.redis(9)
                        .key(7, "m")
                        .len(0x45e25238df912c03L)
                        .u8(2, 1, 5)
                        .str("{}")
                        .u8(0),
                RdbBuilder.valkey(81)
                        .u8(243)
                        .str("job")
                        .u8(1, 0, 5)
                        .key(22, "h")
                        .len(1)
                        .str("f", "v")
                        .le(4102444800000L, 8)
                        .key(23, "p")
                        .len(1)
                        .str("a.b")
                        .len(1)
                        .str("f", "v"),
                RdbBuilder.redis(9)
                        .aux("df-ver", "1")
                        .u8(220)
                        .le(2, 4)
                        .le(7, 4)
                        .key(31, "h")
                        .len(1)
                        .str("f", "v", "99")
                        .key(32, "s")
                        .len(1)
                        .str("m", "-1")
                        .key(30, "j")
                        .str("{}"),
                RdbBuilder.redis(9)
                        .aux("redis-ver", "6.3.4")
                        .aux("mvcc-tstamp", "1")
                        .key(2, "s")
                        .len(1)
                        .str("m")
                        .aux("keydb-subexpire-key", "m")
                        .aux("keydb-subexpire-when", "4102444800000")
                        .key(64, "cron")
                        .str("return 1")
                        .le(1, 8)
                        .le(2, 8)
                        .len(1)
                        .str("k")
                        .len(0));
    }
}
