package io.rdbkit.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Remark;
import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Contents.Leniency;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each server judges the replay of its own log. {@code -Dreplay.rounds} and {@code -Dreplay.seed} widen the search. */
@Tag("server")
class RandomTrafficTest {
    private static final int ROUNDS = Integer.getInteger("replay.rounds", 3);
    private static final long SEED = Long.getLong("replay.seed", 14);
    private static final int COMMANDS_IN_EACH_ROUND = 5000;
    private static final String ACKNOWLEDGE_DELETED = """
            for _, group in ipairs(redis.call('XINFO', 'GROUPS', KEYS[1])) do
              for _, entry in ipairs(redis.call('XPENDING', KEYS[1], group[2], '-', '+', 100000)) do
                if #redis.call('XRANGE', KEYS[1], entry[1], entry[1]) == 0 then
                  redis.call('XACK', KEYS[1], group[2], entry[1])
                end
              end
            end""";

    @TempDir
    Path folder;

    /** The first round starts from nothing, and the later ones in turn from a snapshot and from rewritten commands. */
    @ParameterizedTest
    @MethodSource("io.rdbkit.fixtures.Servers#all")
    void replaysToWhatTheServerMakesOfItsLog(String name) throws IOException {
        try (RedisServer server = LoggingServers.start(name, "hz 100")) {
            Traffic traffic = new Traffic(server, SEED);
            for (int round = 0; round < ROUNDS; round++) {
                if (round > 0) {
                    if (Servers.isAtLeast(name, 4, 0)) {
                        server.call("CONFIG", "SET", "aof-use-rdb-preamble", round % 2 == 1 ? "yes" : "no");
                    }
                    acknowledgeDeletedEntries(server);
                    LoggingServers.rewriteLog(server);
                    server.call("DEBUG", "LOADAOF");
                }
                traffic.send(COMMANDS_IN_EACH_ROUND);
                server.call("DEBUG", "LOADAOF");
                try (ReplayedLog log = Replayer.replay(LoggingServers.logOf(server), ReplayOptions.defaults())) {
                    assertThat(log.commandCount()).isGreaterThan(COMMANDS_IN_EACH_ROUND / 5);
                    assertThat(log.remarks())
                            .filteredOn(
                                    remark -> remark.isWarning() && !remark.id().equals("guessed-expiries"))
                            .extracting(Remark::message)
                            .isEmpty();
                    Contents expected = judgeByWriter(log, server);
                    if (round == 1) {
                        judgeByAnother(log, expected, name, "redis-6.2");
                        judgeByAnother(log, expected, name, "valkey-9.1");
                    }
                }
            }
        }
    }

    /** In a short log most keys are lone: they get their commands as the snapshot is read. */
    @ParameterizedTest
    @ValueSource(strings = {"redis-6.2", "redis-8.8", "valkey-9.1"})
    void replaysAFewCommandsAfterASnapshot(String name) throws IOException {
        try (RedisServer server = LoggingServers.start(name, "hz 100", "aof-use-rdb-preamble yes")) {
            Traffic traffic = new Traffic(server, SEED + 2);
            traffic.send(2000);
            for (int round = 0; round < 4 * ROUNDS; round++) {
                acknowledgeDeletedEntries(server);
                LoggingServers.rewriteLog(server);
                traffic.send(80);
                server.call("DEBUG", "LOADAOF");
                try (ReplayedLog log = Replayer.replay(LoggingServers.logOf(server), ReplayOptions.defaults())) {
                    judgeByWriter(log, server);
                }
            }
        }
    }

    /** A log holds only commands that worked. Without some of them, others fail or find their conditions unmet. */
    @ParameterizedTest
    @ValueSource(strings = {"redis-7.0", "redis-8.8", "valkey-9.1"})
    void skippingGivesWhatTheServerMakesOfTheRest(String name) throws IOException {
        try (RedisServer server = LoggingServers.start(name)) {
            new Traffic(server, SEED + 1).send(COMMANDS_IN_EACH_ROUND);
            server.call("DEBUG", "SET-ACTIVE-EXPIRE", 0);
            ReplayOptions options = ReplayOptions.defaults();
            ByteArrayOutputStream rest = new ByteArrayOutputStream();
            try (RecordDecoder log = RecordDecoder.openLog(LoggingServers.logOf(server))) {
                for (CommandReader reader = log.commands(); reader.next(); ) {
                    Command command = reader.command();
                    if (command.number() % 5 == 0 && !command.isInTransaction() && !command.isBookkeeping()) {
                        options = options.withSkippedCommand(command.number());
                    } else {
                        command.writeTo(rest);
                    }
                }
            }
            try (ReplayedLog log = Replayer.replay(LoggingServers.logOf(server), options);
                    RedisServer judge = Logs.load(name, Files.write(folder.resolve("rest"), rest.toByteArray()))) {
                assertThat(log.remarks()).extracting(Remark::id).contains("failed-commands");
                judgeByWriter(log, judge);
            }
        }
    }

    /** Before 7.2, a server that loads rewritten commands forgets a consumer all of whose entries are deleted. */
    private static void acknowledgeDeletedEntries(RedisServer server) {
        if (Servers.isAtLeast(server.name(), 7, 2)) {
            return;
        }
        for (Map<String, Object> key : server.contents().records()) {
            if (key.get("type").equals("stream")) {
                server.call("SELECT", key.get("db"));
                server.call("EVAL", ACKNOWLEDGE_DELETED, 1, key.get("key"));
            }
        }
    }

    private Contents judgeByWriter(ReplayedLog log, RedisServer writer) throws IOException {
        Contents expected = writer.contents();
        try (RedisServer reader = load(log, writer.name(), Set.of(), new ArrayList<>())) {
            if (Servers.isAtLeast(writer.name(), 5, 0)) {
                roundDistances(reader.contents()).assertSameAs(roundDistances(expected), leniencies(writer.name()));
                assertThat(details(reader, expected)).containsExactlyEntriesOf(details(writer, expected));
                return expected;
            }
            Contents asStored = reader.contents();
            // Before 5.0, a merged HyperLogLog is always dense, and its cached count comes from another formula.
            recountSketches(reader, expected).assertSameAs(recountSketches(writer, expected), Leniency.values());
            return asStored;
        }
    }

    private void judgeByAnother(ReplayedLog log, Contents whole, String writer, String name) throws IOException {
        if (name.equals(writer) || !Servers.isPresent(name)) {
            return;
        }
        List<LossKind> lost = new ArrayList<>();
        try (RedisServer other = load(log, name, EnumSet.allOf(LossKind.class), lost)) {
            Contents expected = whole.filter(
                            record -> !(record.get("type").equals("array") && lost.contains(LossKind.ARRAYS))
                                    && !(record.get("type").equals("function") && lost.contains(LossKind.FUNCTIONS)))
                    .edit(record -> {
                        if (lost.contains(LossKind.FIELD_EXPIRIES)) {
                            record.remove("field_expires_at");
                        }
                    });
            // Entries with no owner get one, which changes the groups and nothing else.
            boolean ownersChange = lost.contains(LossKind.RELEASED_ENTRIES);
            withoutGroups(roundDistances(other.contents()), ownersChange)
                    .assertSameAs(withoutGroups(roundDistances(expected), ownersChange), leniencies(writer, name));
        }
    }

    private static Leniency[] leniencies(String... servers) {
        return Stream.of(servers).allMatch(name -> Servers.isAtLeast(name, 7, 0)) ? new Leniency[0] : Leniency.values();
    }

    /** The last digit of a distance depends on the C library of the machine that runs the server. */
    private static Contents roundDistances(Contents contents) {
        return contents.edit(record -> {
            if (String.valueOf(record.get("key")).startsWith("found") && record.get("value") instanceof List<?> pairs) {
                record.put(
                        "value",
                        pairs.stream()
                                .map(pair -> roundDistance((List<?>) pair))
                                .toList());
            }
        });
    }

    private static List<?> roundDistance(List<?> pair) {
        double score = ((Number) pair.get(1)).doubleValue();
        return List.of(pair.get(0), score == Math.rint(score) ? score : (double) (float) score);
    }

    private static Contents withoutGroups(Contents contents, boolean leavesOut) {
        return contents.edit(record -> {
            if (leavesOut && record.get("type").equals("stream") && record.get("value") instanceof Map<?, ?> stream) {
                record.put(
                        "value",
                        Map.of(
                                "entries",
                                stream.get("entries"),
                                "last_id",
                                stream.get("last_id"),
                                "groups",
                                List.of()));
            }
        });
    }

    private RedisServer load(ReplayedLog log, String name, Set<LossKind> allowed, List<LossKind> lost)
            throws IOException {
        Path file = Files.createTempDirectory(folder, name).resolve("dump.rdb");
        LoggingServers.convert(log, name, allowed, file).losses().stream()
                .map(Loss::kind)
                .forEach(lost::add);
        return RedisServer.load(name, file);
    }

    private static Contents recountSketches(RedisServer server, Contents keys) {
        for (Map<String, Object> key : keys.records()) {
            if (key.get("type").equals("string") && key.get("key").toString().startsWith("sketch")) {
                server.call("SELECT", key.get("db"));
                server.call("PFMERGE", key.get("key"));
                server.call("PFCOUNT", key.get("key"));
            }
        }
        return server.contents();
    }

    /** What {@link Contents} leaves out: an array's cursor, and a stream's delivery times and memory of messages. */
    private static Map<String, Object> details(RedisServer server, Contents keys) {
        Map<String, Object> details = new TreeMap<>();
        for (Map<String, Object> key : keys.records()) {
            String place = key.get("db") + " " + key.get("key");
            if (key.get("type").equals("array")) {
                server.call("SELECT", key.get("db"));
                details.put(place, Latin1.texts(server.call("ARNEXT", key.get("key"))));
            } else if (key.get("type").equals("stream")) {
                server.call("SELECT", key.get("db"));
                String info = Latin1.texts(server.call("XINFO", "STREAM", key.get("key"), "FULL", "COUNT", 0))
                        .toString();
                details.put(place, info.replaceAll("(radix-tree-\\w+|seen-time|active-time), -?\\d+", ""));
            }
        }
        server.call("SELECT", 0);
        return details;
    }
}
