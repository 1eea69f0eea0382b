package io.rdbkit.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.inspector.DiffOptions;
import io.rdbkit.inspector.Differ;
import io.rdbkit.inspector.Verifier;
import io.rdbkit.inspector.VerifyOptions;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The snapshot that a replay makes. */
class ResultTest {
    @TempDir
    Path folder;

    static List<Dump> dumps() {
        return Dumps.committed().stream()
                .filter(dump -> dump.path().toString().endsWith(".rdb"))
                .toList();
    }

    /** Each key is opened by a write that is then undone, so every stored form is loaded and encoded again. */
    @ParameterizedTest
    @MethodSource("dumps")
    void keepsTheDataOfEveryDumpWhetherItsKeysAreTouchedOrNot(Dump dump) throws IOException {
        StringBuilder touches = new StringBuilder();
        try (RdbReader reader = RdbReader.open(dump.path())) {
            while (reader.nextKey()) {
                touches.append(Logs.command("SELECT", reader.database()))
                        .append(dump.origin().equals("keydb") ? "" : harmlessWrite(reader));
            }
        }
        for (String commands : List.of(Logs.of("DEL no-such-key"), touches.toString())) {
            Replayed result = Replayed.of(Latin1.text(dump.bytes()) + commands);
            assertThat(result.remarks()).containsOnlyKeys("replayed");
            List<Object> differences = new ArrayList<>();
            Differ.diff(
                    Source.of(dump.path()),
                    Source.of(Logs.write(folder.resolve("result.rdb"), result.snapshot())),
                    DiffOptions.defaults(),
                    differences::add);
            assertThat(differences).isEmpty();
            Verifier.verify(folder.resolve("result.rdb"), VerifyOptions.defaults());
        }
    }

    private static String harmlessWrite(RdbReader reader) throws IOException {
        byte[] key = reader.key().toBytes().toByteArray();
        ValueType type = reader.type();
        return switch (type) {
            case STRING -> Logs.command("APPEND", key, "");
            case LIST -> Logs.command("LTRIM", key, 0, -1);
            case SET -> Logs.command("SREM", key, "no such member");
            case SORTED_SET -> Logs.command("ZPOPMIN", key, 0);
            case HASH -> Logs.command("HDEL", key, "no such field");
            case STREAM -> Logs.command("XDEL", key, "0-0");
            case ARRAY -> Logs.command("ARDEL", key, 987_654_321);
            default -> Logs.command("RENAME", key, "elsewhere") + Logs.command("RENAME", "elsewhere", key);
        };
    }

    @Test
    void copiesAnUntouchedKeyAsItIsStored() throws IOException {
        RdbBuilder record = new RdbBuilder().u8(248, 7).key(0, "kept").lzfStr("a".repeat(100));
        String base = Latin1.text(RdbBuilder.redis(9)
                .aux("repl-id", "abc")
                .raw(record.bytes())
                .key(0, "touched")
                .str("1")
                .end());
        assertThat(Replayed.of(base + Logs.of("INCR touched")).snapshot())
                .contains(Latin1.text(record.bytes()))
                .doesNotContain("repl-id");
    }

    @Test
    void untouchedKeysFollowTheirDatabaseThroughSwapsAndFlushes() throws IOException {
        RdbBuilder base = RdbBuilder.redis(9);
        for (int database = 0; database < 3; database++) {
            base.selectDb(database).key(0, "from" + database).str("v");
        }
        String commands = Logs.of("SWAPDB 0 2", "SWAPDB 1 5", "FLUSHDB", "SELECT 2", "SET new v");
        assertThat(Replayed.of(Latin1.text(base.end()) + commands).keys())
                .containsExactlyInAnyOrder("2 from0=v", "2 new=v", "5 from1=v");
    }

    @Test
    void holdsTheKeysThatOnlyAPatternOrASlotNames() throws IOException {
        String base = Latin1.text(RdbBuilder.redis(9)
                .key(0, "w:x:n")
                .str("2")
                .key(0, "w:y:n")
                .str("1")
                .key(0, "a")
                .str("in slot 15495")
                .key(0, "b")
                .str("in slot 3300")
                .end());
        String commands = Logs.of(
                "RPUSH l x y",
                "SORT l BY w:*:n STORE l",
                "CLUSTER FLUSHSLOT 15495 ASYNC",
                "TRIMSLOTS RANGES 1 3299 3300");
        assertThat(Replayed.of(base + commands).keys()).containsExactlyInAnyOrder("0 w:x:n=2", "0 w:y:n=1", "0 l=y,x");
    }

    @Test
    void anImportOfSlotsCountsOnlyIfItHasEnded() throws IOException {
        String job = "0123456789".repeat(4);
        String begin = "CLUSTER SYNCSLOTS ESTABLISH SOURCE node NAME " + job + " SLOTSRANGE 1 2 3000 4000";
        String end = Logs.of("CLUSTER SYNCSLOTS FINISH STATE SUCCESS NAME " + job + " MESSAGE none");
        String arriving = Logs.of("SET a own", begin, "SET b arrived");
        assertThat(Replayed.of(arriving + end).keys()).containsExactlyInAnyOrder("0 a=own", "0 b=arrived");
        assertThat(Replayed.of(arriving).keys()).containsExactly("0 a=own");
        assertThat(Replayed.of(arriving).remarks()).containsKey("unfinished-import");

        String rewrittenMeanwhile = Latin1.text(RdbBuilder.valkey(80)
                .u8(243)
                .str(job)
                .len(1)
                .len(3000)
                .len(4000)
                .key(0, "b")
                .str("arrived")
                .end());
        assertThat(Replayed.of(rewrittenMeanwhile + Logs.of("SET a own")).snapshot())
                .contains(job);
        assertThat(Replayed.of(rewrittenMeanwhile + end).snapshot())
                .contains("arrived")
                .doesNotContain(job);
    }

    @Test
    void takesALaterFormatWhereTheCommandsAreNewerThanTheSnapshot() throws IOException {
        String commands = Logs.of("HSET h f v", "HPEXPIREAT h 4000 FIELDS 1 f");
        String valkey =
                Latin1.text(RdbBuilder.redis(11).aux("valkey-ver", "8.0.1").end());
        assertThat(Replayed.of(Logs.base() + Logs.of("SADD s m")).snapshot()).startsWith("REDIS0010");
        assertThat(Replayed.of(Logs.base() + commands).snapshot()).startsWith("REDIS0012");
        assertThat(Replayed.of(Logs.base() + Logs.of("ARSET a 0 v")).snapshot()).startsWith("REDIS0014");
        assertThat(Replayed.of(valkey + commands).snapshot()).startsWith("VALKEY080");
        assertThat(Replayed.of(valkey + commands).keys()).containsExactlyInAnyOrder("0 h=f@4000");
    }

    @Test
    void nothingExpiresByTheClock() throws IOException {
        String log = Logs.of("SET a 1 PXAT 5", "INCR a", "HSETEX h PXAT 5 FIELDS 1 f v", "HPERSIST h FIELDS 1 f");
        assertThat(Replayed.of(log).keys()).containsExactlyInAnyOrder("0 a=2 @5", "0 h=f");
    }

    @Test
    void countsATimeToLiveFromTheTimestampOrElseFromTheLogsLastWrite() throws IOException {
        Path log = Logs.write(folder.resolve("log"), Logs.of("SET a 1 EX 5", "#TS:1000", "SETEX b 5 1"));
        Files.setLastModifiedTime(log, FileTime.fromMillis(2_000_000));
        Replayed result = Replayed.of(Source.of(log), ReplayOptions.defaults());
        assertThat(result.keys()).containsExactlyInAnyOrder("0 a=1 @2005000", "0 b=1 @1005000");
        assertThat(result.remarks().get("guessed-expiries")).startsWith("1 command gave a time to live");
    }

    @Test
    void isTheSameEveryTimeThoughManyThreadsWriteIt() throws IOException {
        RdbBuilder base = RdbBuilder.redis(9);
        StringBuilder commands = new StringBuilder();
        for (int i = 0; i < 20_000; i++) {
            base.key(0, "key" + i).str("v".repeat(60));
            commands.append(Logs.of("APPEND key" + 2 * i + " w", "SADD set" + i % 50 + " m" + i));
        }
        String log = Latin1.text(base.end()) + commands;
        Replayed result = Replayed.of(log);
        assertThat(result.keys()).hasSize(30_050);
        assertThat(Replayed.of(log).equals(result)).isTrue();
    }

    @Test
    void doesNotChooseBetweenTwoKeysOfOneName() {
        String base = Latin1.text(
                RdbBuilder.redis(9).key(0, "k").str("1").key(0, "k").str("2").end());
        assertThatThrownBy(() -> Replayed.of(base + Logs.of("INCR k"))).hasMessageContaining("each key once");
    }

    @Test
    void aSnapshotAloneIsItsOwnResult() throws IOException {
        String snapshot = Latin1.text(Dumps.named("redis-6.2/integers").bytes());
        assertThat(Replayed.of(snapshot).snapshot()).isEqualTo(snapshot);
    }

    @Test
    void noOutputMayReplaceTheLog() throws IOException {
        Path log = Logs.folder(folder.resolve("log"), Logs.base(), Logs.of("SET a 1"));
        try (ReplayedLog result = Replayer.replay(Source.of(log), ReplayOptions.defaults())) {
            Destination part =
                    Destination.of(log.resolve("appendonly.aof.1.incr.aof")).withOverwrite(true);
            assertThatThrownBy(() -> Converter.convert(result.snapshot(), part, ConvertOptions.defaults()))
                    .isInstanceOf(UsageException.class);
        }
    }

    @Test
    void ignoresWhatAServerAddsMeanwhileAndRefusesARewrite() throws IOException {
        String log = Logs.base() + Logs.of("SET a 1");
        assertThat(Replayed.of(changing(log, log + Logs.of("INCR base")), ReplayOptions.defaults())
                        .keys())
                .containsExactlyInAnyOrder("0 base=1", "0 a=1");
        assertThatThrownBy(() -> Replayed.of(changing(log, Logs.base()), ReplayOptions.defaults()))
                .hasMessageContaining("Was rewritten");
    }

    private static Source changing(String before, String after) {
        Iterator<String> states = List.of(before, after).iterator();
        return Source.of(() -> new ByteArrayInputStream(Latin1.bytes(states.next())), "the log");
    }

    @Test
    void refusesToChangeAKeyWhoseMembersExpireInKeyDb() throws IOException {
        Dump dump = Dumps.named("keydb/member-expiry");
        StringBuilder commands = new StringBuilder();
        try (RdbReader reader = RdbReader.open(dump.path())) {
            while (reader.nextKey()) {
                commands.append(harmlessWrite(reader));
            }
        }
        assertThatThrownBy(() -> Replayed.of(Latin1.text(dump.bytes()) + commands))
                .isInstanceOf(RdbException.class)
                .hasMessageContaining("KeyDB's expiries");
    }
}
