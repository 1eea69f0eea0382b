package io.rdbkit.inspector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.ConversionReport;
import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.DumpRefusedException;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.inspector.check.log.KeptCommandsCheck;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LogVerifyTest {
    private static final int ROUNDS = Integer.getInteger("rdbkit.logDamageRounds", 14);
    private static final List<LogTraffic.Damage> DAMAGES = List.of(LogTraffic.Damage.values());

    @TempDir
    Path folder;

    static List<String> servers() {
        // Redis 2.8 exits on a cut log unless it is a late patch that is told otherwise.
        return Servers.all().stream()
                .filter(name -> Servers.isAtLeast(name, 4, 0))
                .toList();
    }

    private static Source pipe(String log) {
        return Source.of(new ByteArrayInputStream(Latin1.bytes(log)), "log");
    }

    private static List<RdbException> errorsIn(Source log) throws IOException {
        List<RdbException> errors = new ArrayList<>();
        Verifier.verify(log, VerifyOptions.defaults().withAllErrorsTo(errors::add));
        return errors;
    }

    /**
     * Whatever a server refuses, verify refuses, and a cut is a cut to both. Verify also refuses some logs that a server
     * loads: those whose damage lies in bytes that it passes over unseen.
     */
    @Tag("server")
    @ParameterizedTest
    @MethodSource("servers")
    void agreesWithTheServerOverSeededDamage(String name) throws IOException {
        boolean hasFolders = Servers.isAtLeast(name, 7, 0);
        int refusedCount = 0;
        for (int seed = 0; seed < ROUNDS; seed++) {
            Random random = new Random(31L * seed + name.hashCode());
            LogTraffic[] files = {new LogTraffic(random, 30, hasFolders), new LogTraffic(random, 30, hasFolders)};
            String[] texts = {files[0].text(), files[1].text()};
            int damaged = hasFolders && random.nextInt(3) == 0 ? 0 : 1;
            texts[damaged] = DAMAGES.get(seed % DAMAGES.size()).apply(texts[damaged], random);
            Path log = hasFolders
                    ? Logs.folder(folder.resolve("log" + seed), Logs.base(), texts)
                    : Logs.write(folder.resolve("log" + seed), texts[0] + texts[1]);
            refusedCount += agree(name, log, texts[damaged].matches("(?s).*\n#[^\n]*")) ? 0 : 1;
        }
        assertThat(refusedCount).isBetween(ROUNDS / 4, ROUNDS - ROUNDS / 10);
    }

    /** Returns whether the log is sound. */
    private static boolean agree(String name, Path log, boolean endsInAnnotation) throws IOException {
        RdbException error = null;
        List<VerifyWarning.Kind> warnings = List.of();
        try {
            warnings = Verifier.verify(log, VerifyOptions.defaults()).warnings().stream()
                    .map(VerifyWarning::kind)
                    .toList();
        } catch (RdbException e) {
            error = e;
        }
        assertThat(errorsIn(Source.of(log)).isEmpty()).as("%s", error).isEqualTo(error == null);
        try (RedisServer server = Logs.load(name, log)) {
            if (error == null) {
                assertThat(server.log().contains("Truncating the AOF") || endsInAnnotation)
                        .as("%s is cut", log)
                        .isEqualTo(warnings.contains(VerifyWarning.Kind.CUT_LOG));
            } else if (!endsInAnnotation) {
                assertThat(error.expected())
                        .as("%s loaded %s", name, log)
                        .matches(
                                "CR LF at the end of a line|an argument's length|.*an annotation's line|a database's.*");
            }
        } catch (DumpRefusedException refused) {
            // One changed letter can make a name that looks like a module's, of which verify only warns.
            assertThat(error != null || warnings.contains(VerifyWarning.Kind.MODULE_DATA))
                    .as(refused.getMessage())
                    .isTrue();
        }
        return error == null;
    }

    @Test
    void listsEveryErrorWithItsFileAndOffset() throws IOException {
        String sets = Logs.of("SET a 1", "SET b 2");
        Path log = Logs.folder(
                folder,
                Logs.base(),
                sets + "\0".repeat(40) + sets + Logs.of("SXT a 1", "SETEX a 1", "MULTI"),
                sets.replace("\r", ""));
        assertThat(errorsIn(Source.of(log)))
                .extracting(
                        error -> error.getMessage().replaceFirst(".*aof\\.", "").replaceFirst("(found ....).*", "$1"))
                .containsExactly(
                        "1.incr.aof, offset 54: expected a command, which starts with *, found zero",
                        "1.incr.aof, offset 148: expected a command that servers have, found \"SXT",
                        "1.incr.aof, offset 175: expected 3 arguments for SETEX, found 2",
                        "1.incr.aof, offset 204: expected a whole transaction, found the ",
                        "2.incr.aof, offset 2: expected CR LF at the end of a line, found LF a");
    }

    @Test
    void warnsOfWhatOnlySomeServersLoad() throws IOException {
        String log = Logs.of("SELECT 20", "JSON.SET j $ 1", "GET k", "MULTI", "SET a 1");
        for (VerifyOptions options :
                List.of(VerifyOptions.defaults(), VerifyOptions.defaults().withAllErrorsTo(error -> {}))) {
            VerifyReport report = Verifier.verify(pipe(log), options);
            assertThat(report.errorCount()).isZero();
            assertThat(report.ending().orElseThrow().commandCount()).isEqualTo(3);
            assertThat(report.warnings())
                    .extracting(VerifyWarning::id)
                    .containsExactly("high-databases", "module-data", "unlogged-commands", "cut-log");
        }
    }

    @Test
    void infoCountsCommandsAndJudgesServersByThem() throws IOException {
        String log = Logs.of("#TS:60", "SELECT 0", "SET a 1", "set b 1", "#TS:120", "HPERSIST h FIELDS 1 f");
        SnapshotInfo info = Describer.describe(pipe(log), InfoOptions.defaults());
        LogInfo commands = info.log().orElseThrow();
        assertThat(commands.commandCounts()).isEqualTo(Map.of("SET", 2L, "HPERSIST", 1L));
        assertThat(commands.firstTime()).contains(Instant.ofEpochSecond(60));
        assertThat(commands.lastTime()).contains(Instant.ofEpochSecond(120));
        assertThat(reasons(info, "6.2")).containsExactly("exits on the log's annotations", "exits on HPERSIST");
        assertThat(reasons(info, "7.4")).containsExactly("needs `appendonly yes`");

        SnapshotInfo damaged = Describer.describe(pipe(log + "\0\0"), InfoOptions.defaults());
        assertThat(damaged.remarks().get(0).id()).isEqualTo("damaged-log");
        assertThat(reasons(damaged, "7.4")).containsExactly("exits on the damage in the log");
    }

    private static List<String> reasons(SnapshotInfo info, String server) {
        return info.servers().get(Target.all().indexOf(Target.parse(server))).reasons();
    }

    @Tag("server")
    @Test
    void exportedCommandsGiveARunningServerWhatTheLogHolds() throws IOException {
        Random random = new Random(1);
        String first =
                new LogTraffic(random, 50, true).text() + Logs.of("SELECT 2", "XADD x MAXLEN = 5 LIMIT 9 1-1 LIMIT 1");
        String cut = Logs.of("INCR base", "MULTI", "DEL base") + "*2\r\n$3";
        Path log = Logs.folder(folder.resolve("log"), Logs.base(), first, cut);
        Path requests = folder.resolve("requests");
        Exporter.export(
                log,
                requests,
                ExportOptions.of(ExportFormat.RESP, ConvertOptions.defaults().withCommandsKept(true)));
        try (RedisServer loaded = Logs.load("redis-7.0", log);
                RedisServer fed = RedisServer.start("redis-7.0");
                RecordDecoder file = RecordDecoder.openLog(Source.of(requests))) {
            CommandReader reader = file.commands();
            for (Command command = reader.command(); reader.next(); ) {
                Object[] arguments = new Object[command.count() - 1];
                for (int i = 0; i < arguments.length; i++) {
                    arguments[i] = command.bytes(i + 1).toByteArray();
                }
                fed.call(command.name(), arguments);
            }
            assertThat(reader.annotationCount()).isZero();
            fed.assertHolds(loaded.contents());
        }
    }

    @Test
    void theCheckOfKeptCommandsPassesTheRightOutputAndNoOther() throws IOException {
        String kept = Logs.of("SELECT 1", "SET a 1", "SET b 2");
        Path input = Logs.write(folder.resolve("in"), Logs.of("#TS:1") + kept + Logs.of("FUNCTION FLUSH"));
        ConvertOptions options = ConvertOptions.defaults()
                .withTarget(Target.parse("6.2"))
                .withAllowedLosses(Set.of(LossKind.NEWER_COMMANDS))
                .withCommandsKept(true);
        ConversionReport report =
                Converter.convert(input, folder.resolve("out"), ConversionCheck.addTo(options, Source.of(input)));
        assertThat(report.losses()).hasSize(1);
        for (String wrong : List.of(
                kept.replace("b", "c"),
                Logs.of("SET a 1", "SET b 2"),
                Logs.of("SELECT 1", "SET a 1"),
                kept + Logs.of("FUNCTION FLUSH"),
                Logs.of("#TS:1") + kept)) {
            assertThatThrownBy(() -> KeptCommandsCheck.run(Source.of(input), pipe(wrong), report))
                    .hasMessageStartingWith("the converted output");
        }
    }
}
