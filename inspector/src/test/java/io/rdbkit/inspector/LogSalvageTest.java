package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.LossKind;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.inspector.SalvageFinding.Kind;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogSalvageTest {
    private static final int ROUNDS = Integer.getInteger("rdbkit.logSalvageRounds", 50);
    private static final String HOLE = "\0".repeat(50);

    @TempDir
    Path folder;

    private record Rescued(String log, List<String> findings, boolean isDamaged) {}

    private static Source pipe(String log) {
        return Source.of(new ByteArrayInputStream(Latin1.bytes(log)), "log");
    }

    private static Rescued salvage(Source input) throws IOException {
        return salvage(input, SalvageOptions.defaults());
    }

    private static Rescued salvage(Source input, SalvageOptions options) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        List<String> findings = new ArrayList<>();
        try (SalvageReport report = Salvager.salvage(input, Destination.of(out, "out"), options)) {
            for (Kind kind : List.of(Kind.LOST_RANGE, Kind.MENDED_RANGE, Kind.DOUBTFUL_RANGE, Kind.DEPENDENT_WRITE)) {
                report.forEach(
                        kind,
                        Long.MAX_VALUE,
                        found -> findings.add(kind + " " + found.offset() + "-" + found.endOffset() + " "
                                + found.name().map(name -> name + " ").orElse("") + found.reason()));
            }
            String log = Latin1.text(out.toByteArray());
            assertThat(Verifier.verify(pipe(log), VerifyOptions.defaults()).warnings())
                    .noneMatch(warning -> warning.kind() == VerifyWarning.Kind.CUT_LOG);
            return new Rescued(log, findings, report.isDamaged());
        }
    }

    private static List<String> writesIn(String log) throws IOException {
        List<String> writes = new ArrayList<>();
        try (RecordDecoder file = RecordDecoder.openLog(pipe(log))) {
            for (CommandReader reader = file.commands(); reader.next(); ) {
                ByteArrayOutputStream text = new ByteArrayOutputStream();
                reader.command().writeTo(text);
                if (!reader.command().isBookkeeping()) {
                    writes.add(Latin1.text(text.toByteArray()));
                }
            }
        }
        return writes;
    }

    /** Damage inside an argument cannot be seen, so the one command that it starts in may come out changed. */
    @ParameterizedTest
    @EnumSource(LogTraffic.Damage.class)
    void keepsEveryUntouchedCommandAndInventsNone(LogTraffic.Damage damage) throws IOException {
        List<String> flawed = new ArrayList<>();
        for (int seed = 0; seed < ROUNDS; seed++) {
            Random random = new Random(seed);
            LogTraffic traffic = new LogTraffic(random, 60, true);
            String damaged = damage.apply(traffic.text(), random);
            List<String> original = writesIn(traffic.text());
            Rescued rescued = salvage(pipe(Logs.base() + damaged));
            List<String> kept = new ArrayList<>(writesIn(rescued.log));
            boolean hasBait = kept.removeAll(List.of(Logs.of("FLUSHALL"), Logs.of("SET bait 1")));
            assertThat(kept.stream().filter(write -> !original.contains(write)))
                    .as("seed %d", seed)
                    .hasSizeLessThanOrEqualTo(damage == LogTraffic.Damage.LF_LINE_ENDS ? 0 : 1);
            kept.retainAll(original);
            assertThat(original.stream().filter(kept::contains)).containsExactlyElementsOf(kept);
            // A transaction that the log ends inside is left out, as a server does.
            boolean losesSoundWrite =
                    rescued.findings.stream().noneMatch(finding -> finding.endsWith("the log ends inside"))
                            && original.stream().anyMatch(write -> damaged.contains(write) && !kept.contains(write));
            if (hasBait || losesSoundWrite) {
                flawed.add("seed " + seed + (hasBait ? " keeps bait" : " loses a write"));
            }
        }
        // Where bytes are missing, a length can end on another line's end by chance, and nothing shows it.
        assertThat(flawed).hasSizeLessThanOrEqualTo(damage == LogTraffic.Damage.MISSING_BYTES ? ROUNDS / 100 : 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n>\n", "\n>\r\n", "\r?\n>\r\n"})
    void mendsLineEndsWhereLengthsProveIt(String change) throws IOException {
        String log = Logs.of("#TS:1", "SELECT 1")
                + Logs.command("SET", "unix", "a\nb\n")
                + Logs.command("SET", "plain", "")
                + (change.contains("?") ? "" : Logs.command("SET", "dos", "a\r\nb"));
        String[] fromAndTo = change.split(">", -1);
        Rescued rescued = salvage(pipe(log.replaceAll(fromAndTo[0], fromAndTo[1])));
        assertThat(rescued.log).isEqualTo(log);
        assertThat(rescued.isDamaged).isTrue();
        assertThat(rescued.findings).singleElement().asString().startsWith("MENDED_RANGE");
    }

    @ParameterizedTest
    @ValueSource(strings = {"$1", "$9", "$40", "$9999", "$999999999", "$x"})
    void aDamagedLengthTakesOnlyItsOwnCommand(String length) throws IOException {
        String rest = Logs.of("SET b 2", "SET c 3");
        assertThat(salvage(pipe(Logs.of("SET a value").replace("$5", length) + rest)).log)
                .isEqualTo(rest);
    }

    @Test
    void blankLinesFromAnEditorTakeNoCommand() throws IOException {
        String sets = Logs.of("SET a 1", "SET b 2");
        assertThat(salvage(pipe((sets + "\r\n").repeat(3))).log).isEqualTo(sets.repeat(3));
        assertThat(salvage(pipe(sets + HOLE + sets.repeat(10) + "\n")).log).isEqualTo(sets.repeat(11));
    }

    @Test
    void aValueWithBothKindsOfLineEndIsLostAndNotGuessed() throws IOException {
        String log = Logs.of("SET a 1") + Logs.command("SET", "mixed", "a\r\nb\nc") + Logs.of("SET b 2");
        assertThat(salvage(pipe(log.replace("\r\n", "\n"))).log).isEqualTo(Logs.of("SET a 1", "SET b 2"));
    }

    @Test
    void listsWhatWasLostAndWhatMayDependOnIt() throws IOException {
        String before = Logs.of("SELECT 1", "MULTI", "SET a 1");
        String after = Logs.of("INCR n", "EXEC", "SET b 1", "APPEND b x", "INCR n", "RENAME n b", "FLUSHALL", "INCR m");
        Rescued rescued = salvage(pipe(before + Logs.of("SET n 5").substring(0, 22) + HOLE + after));
        assertThat(rescued.log).isEqualTo(before + Logs.of("EXEC") + after.replace(Logs.of("EXEC"), ""));
        assertThat(rescued.findings)
                .extracting(finding -> finding.replaceFirst(" \\d+-\\d+", "").replaceFirst(":.*", ""))
                .containsExactly(
                        "LOST_RANGE commands, from SET \"n\" on",
                        "DOUBTFUL_RANGE the start of a transaction whose rest may be lost",
                        "DOUBTFUL_RANGE the end of a transaction whose start is lost",
                        "DOUBTFUL_RANGE put in database 1, though a SELECT may be lost",
                        "DEPENDENT_WRITE n INCR",
                        "DEPENDENT_WRITE b RENAME");
    }

    @Test
    void aSoundLogIsKeptWholeUnlessItsCommandsAreGivenUp() throws IOException {
        String commands = new LogTraffic(new Random(1), 50, true).text();
        Rescued whole = salvage(pipe(Logs.base() + commands));
        assertThat(whole.log).endsWith(commands);
        assertThat(whole.isDamaged).isFalse();
        assertThat(salvage(pipe(commands)).isDamaged).isFalse();
        ConvertOptions without = ConvertOptions.defaults().withAllowedLosses(Set.of(LossKind.LATER_COMMANDS));
        assertThat(writesIn(salvage(
                                pipe(Logs.base() + commands),
                                SalvageOptions.defaults().withConversion(without))
                        .log))
                .isEmpty();
    }

    @Test
    void commandsOutliveAnyDamageToTheSnapshotBeforeThem() throws IOException {
        String base = Logs.base();
        String commands = Logs.of("SELECT 0", "SET a 1", "INCR b");
        for (int at = 0; at < base.length(); at += 3) {
            String cut = base.substring(0, at);
            String zeroed = cut + "\0".repeat(base.length() - at);
            for (String damaged : List.of(zeroed, "\0".repeat(at + 1) + base.substring(at + 1), "R" + cut)) {
                assertThat(salvage(pipe(damaged + commands)).log).endsWith(commands);
                assertThat(salvage(Source.of(Logs.folder(folder, damaged, commands))).log)
                        .endsWith(commands);
            }
        }
    }

    @Tag("server")
    @Test
    void aServerLoadsWhatIsRescuedFromAFolder() throws IOException {
        Path log = Logs.folder(
                folder.resolve("log"),
                Logs.base(),
                Logs.of("SELECT 2", "MULTI", "SET a 1") + "*3\r\n$3\r\nSET",
                Logs.of("INCR base") + HOLE + Logs.of("INCR base", "MULTI", "DEL base"));
        Path output = Logs.write(folder.resolve("rescued.aof"), salvage(Source.of(log)).log);
        try (RedisServer server = Logs.load("redis-7.0", output)) {
            assertThat(server.text("GET", "base")).isEqualTo("3");
            server.call("SELECT", 2);
            assertThat(server.text("GET", "a")).isEqualTo("1");
        }
    }
}
