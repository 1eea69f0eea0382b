package io.rdbkit.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.UsageException;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which commands are replayed, and what is said of the others. */
class SelectionTest {
    private static final ReplayOptions ALL = ReplayOptions.defaults();
    private static final String COMMANDS = Logs.of(
            "#TS:1000", "SET a 1", "#TS:2000", "MULTI", "INCR a", "SELECT 1", "#TS:2001", "SET b 1", "EXEC", "SET c 1");

    @ParameterizedTest
    @ValueSource(longs = {2, 3, 4, 5, 6})
    void aStopWithinATransactionLeavesAllOfItOut(long number) throws IOException {
        Replayed result = Replayed.of(Logs.base() + COMMANDS, ALL.withStopBefore(number));
        assertThat(result.keys()).containsExactlyInAnyOrder("0 base=1", "0 a=1");
        assertThat(result.remarks().get("stopped")).contains("at command 2,");
    }

    @ParameterizedTest
    @ValueSource(longs = {2, 3, 5, 6})
    void skippingPartOfATransactionSkipsAllButItsSelect(long number) throws IOException {
        Replayed result = Replayed.of(COMMANDS, ALL.withSkippedCommand(number));
        assertThat(result.keys()).containsExactlyInAnyOrder("0 a=1", "1 c=1");
        assertThat(result.remarks().get("skipped")).contains("1 INCR", "1 SET", "with its transaction");
    }

    @Test
    void untilTakesAllOfItsSecondAndNoHalfTransaction() throws IOException {
        assertThat(until(COMMANDS, 1000)).containsExactlyInAnyOrder("0 a=1");
        assertThat(until(COMMANDS, 2000)).containsExactlyInAnyOrder("0 a=1");
        assertThat(until(COMMANDS, 2001)).containsExactlyInAnyOrder("0 a=2", "1 b=1", "1 c=1");
    }

    @Test
    void untilGoesBackToTheSnapshotAndNoFurther() throws IOException {
        String base = Latin1.text(
                RdbBuilder.redis(10).aux("ctime", "500").key(0, "old").str("1").end());
        assertThat(until(base + COMMANDS, 500)).containsExactlyInAnyOrder("0 old=1");
        assertThatThrownBy(() -> until(base + COMMANDS, 499)).hasMessageContaining("from 1970-01-01T00:08:20Z on");
        assertThatThrownBy(() -> until(COMMANDS, 999)).isInstanceOf(UsageException.class);
        // Nothing says on which side of 600 the first command lies.
        assertThatThrownBy(() -> until(base + Logs.of("SET z 1") + COMMANDS, 600))
                .isInstanceOf(UsageException.class);
    }

    private static List<String> until(String log, long seconds) throws IOException {
        return Replayed.of(log, ALL.withUntil(Instant.ofEpochSecond(seconds))).keys();
    }

    @Test
    void refusesOptionsThatTheLogCannotHonour() {
        assertThatThrownBy(() -> until(Logs.of("SET a 1"), 1000))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("has no timestamps");
        for (ReplayOptions options : List.of(ALL.withStopBefore(8), ALL.withSkippedCommand(8))) {
            assertThatThrownBy(() -> Replayed.of(COMMANDS, options)).hasMessageContaining("there is no command 8");
        }
        assertThatThrownBy(() -> Replayed.of(COMMANDS, ALL.withSkippedCommand("select")))
                .hasMessageContaining("a SELECT cannot be skipped");
    }

    @Test
    void undoesAFlushAndNamesTheLaterWritesThatThenFail() throws IOException {
        String log = Logs.base() + Logs.of("SET a 1", "FLUSHALL", "RPUSH a x", "SET b 1");
        assertThat(Replayed.of(log).keys()).containsExactlyInAnyOrder("0 a=x", "0 b=1");
        Replayed undone = Replayed.of(log, ALL.withSkippedCommand("flushall").withSkippedCommand("FLUSHAL"));
        assertThat(undone.keys()).containsExactlyInAnyOrder("0 base=1", "0 a=1", "0 b=1");
        assertThat(undone.remarks().get("failed-commands"))
                .contains("1 RPUSH (the key holds another type), at command 3");
        assertThat(undone.remarks().get("nothing-to-skip")).isEqualTo("found no FLUSHAL to skip.");
    }

    @Test
    void dropsWhatACrashCutShortAndSaysSo() throws IOException {
        String whole = Logs.of("SET a 1", "MULTI", "SET b 1", "EXEC");
        for (int end = Logs.of("SET a 1").length() + 1; end < whole.length(); end++) {
            Replayed result = Replayed.of(Logs.base() + whole.substring(0, end));
            assertThat(result.keys()).containsExactlyInAnyOrder("0 base=1", "0 a=1");
            assertThat(result.remarks()).containsKey("cut-log");
        }
    }

    @Test
    void damageStopsTheRunUnlessItLiesAfterTheStop() throws IOException {
        String log = Logs.base() + Logs.of("SET a 1", "SET b 1") + "\0".repeat(100) + Logs.of("SET c 1");
        assertThatThrownBy(() -> Replayed.of(log)).isInstanceOf(RdbException.class);
        assertThat(Replayed.of(log, ALL.withStopBefore(2)).keys()).containsExactlyInAnyOrder("0 base=1", "0 a=1");
    }

    @Test
    void namesEveryKindOfCommandThatCannotBeReplayed() throws IOException {
        String log = Logs.of("SET a 1", "JSON.SET j $ 1", "EVAL x 0", "JSON.SET j $ 2", "SET a 2 SOON", "\033[2J x");
        assertThatThrownBy(() -> Replayed.of(log))
                .isInstanceOf(UnreplayableLogException.class)
                .hasMessageContaining("2 JSON.SET (a module's command), first at command 2, offset 27")
                .hasMessageContaining("1 EVAL (a script")
                .hasMessageContaining("1 SET (unknown option \"SOON\"), at command 5")
                .hasMessageNotContaining("\033");
        ReplayOptions without = ALL.withSkippedCommand("json.set").withSkippedCommand("EVAL");
        assertThat(Replayed.of(log, without.withStopBefore(5)).keys()).containsExactlyInAnyOrder("0 a=1");
    }

    /** The key is missing, so a handler that looked at it first would never see the option. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "SET k v NEW",
                "MSETEX 1 k v NEW",
                "DELEX k NEW",
                "LPOP k 1 NEW",
                "ZPOPMIN k 1 NEW",
                "ZADD k NEW 1 m",
                "ZRANGESTORE d k 0 1 NEW",
                "ZUNIONSTORE d 1 k NEW",
                "SORT k NEW STORE d",
                "BITOP NEW d k",
                "BITFIELD k NEW",
                "HSETEX k NEW FIELDS 1 f v",
                "HPEXPIREAT k 1 NEW FIELDS 1 f",
                "HPERSIST k FIELDS 1 f NEW",
                "XADD k NEW 1-1 f v",
                "XTRIM k MAXLEN 1 NEW",
                "XDELEX k NEW IDS 1 1-1",
                "XSETID k 1-1 NEW",
                "XGROUP NEW k g",
                "XGROUP CREATE k g 0 NEW",
                "GEOSEARCHSTORE d k FROMLONLAT 0 0 BYRADIUS 1 m NEW",
                "COPY k d NEW",
                "MOVE k 1 NEW",
                "PEXPIREAT k 1 NEW",
                "RESTORE k 0 x NEW",
                "FLUSHALL NEW",
                "FUNCTION NEW",
                "CLUSTER NEW"
            })
    void refusesAnUnknownOption(String command) {
        assertThatThrownBy(() -> Replayed.of(Logs.of(command)))
                .isInstanceOf(UnreplayableLogException.class)
                .hasMessageContaining("unknown option \"NEW\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"XADD k * f v", "XTRIM k MAXLEN ~ 5", "SPOP k", "INCRBYFLOAT k 0.1", "GET", "HSET k f v g"})
    void refusesWhatNoServerLogs(String command) {
        assertThatThrownBy(() -> Replayed.of(Logs.of(command))).isInstanceOf(UnreplayableLogException.class);
    }
}
