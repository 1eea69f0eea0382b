package io.rdbkit.live;

import static io.rdbkit.live.Loads.CHECKED;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.converter.Converter;
import io.rdbkit.converter.Destination;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RedisCluster;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each way of loading is judged by a server that starts on the converted file, and each way of reading by the server's
 * own {@code SAVE}. With {@code -Dlive.dumps=REGEX} the sound dumps of those names are used.
 */
@Tag("server")
class EveryServerTest {
    private static final String DUMPS = System.getProperty(
            "live.dumps",
            "redis-2.8/(binary|scores)|redis-6.2/(basic|streams|lfu)|redis-7.4/(field-ttl|functions|streams)"
                    + "|redis-8.8/(arrays|stream-extras)");

    private static final ConvertOptions LOSSY = ConvertOptions.defaults()
            .withAllowedLosses(List.of(LossKind.values()))
            .withDroppedModules(List.of(ConvertOptions.ALL_MODULES));

    @TempDir
    Path folder;

    static List<String> servers() {
        return Servers.all();
    }

    @ParameterizedTest
    @MethodSource("servers")
    void holdsWhatItWouldAfterStartingOnTheFileAndGivesThatBack(String name) throws IOException {
        List<Dump> dumps = Dumps.sound().stream()
                .filter(dump -> dump.name().matches(DUMPS))
                .toList();
        assertThat(dumps).isNotEmpty();
        SoftAssertions softly = new SoftAssertions();
        try (RedisServer server = Loads.start(name);
                RedisServer plain = Loads.start(
                        name, "rename-command RESTORE \"\"", "rename-command DUMP \"\"", "rename-command SYNC \"\"")) {
            for (Dump dump : dumps) {
                Contents expected = startedOn(dump, name);
                List<String> problems = new ArrayList<>();
                load(dump, server, expected, problems);
                read(server, "?read=sync", "read-by-replication", problems);
                read(server, "?read=scan", "read-by-scan", problems);
                load(dump, plain, expected, problems);
                if (!dump.name().endsWith("stream-extras")
                        && !expected.records().stream().allMatch(EveryServerTest::isLibrary)) {
                    read(plain, "?read=sync", "read-by-plain-commands", problems);
                }
                softly.assertThat(problems).as(dump.name()).isEmpty();
            }
        }
        softly.assertAll();
    }

    private static boolean isLibrary(Map<String, Object> record) {
        return !record.containsKey("key");
    }

    private Contents startedOn(Dump dump, String name) throws IOException {
        Path converted = folder.resolve("converted.rdb");
        Converter.convert(
                Source.of(dump.path()),
                Destination.of(converted).withOverwrite(true),
                LOSSY.withTarget(Target.parse(name)));
        try (RedisServer judge = RedisServer.load(name, converted)) {
            return judge.contents();
        }
    }

    private static void load(Dump dump, RedisServer server, Contents expected, List<String> problems)
            throws IOException {
        server.call("FLUSHALL");
        if (Servers.isAtLeast(server.name(), 7, 0)) {
            server.call("FUNCTION", "FLUSH");
        }
        try {
            Loads.load(Source.of(dump.path()), server.url(), CHECKED.withConversion(LOSSY));
            Contents.Leniency[] leniencies =
                    Servers.isAtLeast(server.name(), 7, 0) ? new Contents.Leniency[0] : Contents.Leniency.values();
            problems.addAll(server.contents().differencesFrom(expected, leniencies));
        } catch (LoadStoppedException stop) {
            problems.add(stop.getMessage());
            stop.report().differences().stream().map(Loads::describe).forEach(problems::add);
        }
    }

    private void read(RedisServer server, String parameters, String way, List<String> problems) throws IOException {
        try (ServerSnapshot snapshot = Server.at(server.url() + parameters).read()) {
            assertThat(Loads.ids(snapshot.remarks())).containsExactly(way);
            RedisCluster.await(() -> server.text("INFO", "persistence").contains("rdb_bgsave_in_progress:0"));
            Loads.differences(Source.of(server.save(folder.resolve("saved.rdb"))), snapshot)
                    .forEach(difference -> problems.add(way + ": " + difference));
        }
    }
}
