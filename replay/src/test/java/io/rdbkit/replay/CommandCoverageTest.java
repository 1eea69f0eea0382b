package io.rdbkit.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.reader.commands.CommandReader;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.replay.commands.Handlers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every write that a server lists is replayed, shown to be logged as others that are, or known to be refused. */
@Tag("server")
class CommandCoverageTest {
    /** The commands of the vector set module, which Redis builds in. */
    private static final Set<String> REFUSED = Set.of("VADD", "VREM", "VSETATTR");

    private static final Set<String> REPLAYED_SUBCOMMANDS = Set.of(
            "CLUSTER|FLUSHSLOT",
            "FUNCTION|DELETE",
            "FUNCTION|FLUSH",
            "FUNCTION|LOAD",
            "FUNCTION|RESTORE",
            "XGROUP|CREATE",
            "XGROUP|CREATECONSUMER",
            "XGROUP|DELCONSUMER",
            "XGROUP|DESTROY",
            "XGROUP|SETID");

    /** A write that makes a key, and then a use of the command that changes it. */
    private static final Map<String, List<String>> LOGGED_AS_OTHERS = """
            RPUSH k a; BLPOP k 1
            RPUSH k a; BRPOP k 1
            RPUSH k a; BLMOVE k d LEFT LEFT 1
            RPUSH k a; LMPOP 1 k LEFT
            RPUSH k a; BLMPOP 1 1 k LEFT
            SADD k a b; SPOP k
            ZADD k 1 a; BZPOPMIN k 1
            ZADD k 1 a; BZPOPMAX k 1
            ZADD k 1 a; ZMPOP 1 k MIN
            ZADD k 1 a; BZMPOP 1 1 k MIN
            ZADD k 1 a; GEOADD k 1 2 b
            SET k 1; INCRBYFLOAT k 0.5
            SET k 1; INCREX k BYINT 2 EX 100
            SET k 1; GETEX k EX 100
            SET k 1; DELIFEQ k 1
            SET k 1; MIGRATE 127.0.0.1 PORT k 0 5000
            HSET k f 1; HINCRBYFLOAT k f 0.5
            HSET k f 1; HEXPIRE k 100 FIELDS 1 f
            HSET k f 1; HPEXPIRE k 100000 FIELDS 1 f
            HSET k f 1; HEXPIREAT k 4000000000 FIELDS 1 f
            HSET k f 1; HGETEX k EX 100 FIELDS 1 f
            XADD k 1 f v; XGROUP CREATE k g 0; XREADGROUP GROUP g c STREAMS k >
            XADD k 1 f v; XGROUP CREATE k g 0; XCLAIM k g c 0 1 FORCE; XAUTOCLAIM k g d 0 0
            """.lines()
            .map(line -> List.of(line.split("; ", -1)))
            .collect(Collectors.toMap(steps -> steps.get(steps.size() - 1).split(" ", -1)[0], steps -> steps));

    @ParameterizedTest
    @MethodSource("io.rdbkit.fixtures.Servers#all")
    void accountsForEveryWrite(String name) throws IOException {
        int port = freePort();
        try (RedisServer server = LoggingServers.start(name);
                RedisServer migrationTarget = RedisServer.start(name, "port " + port)) {
            Set<String> writes = new TreeSet<>();
            addWrites((List<?>) Latin1.texts(server.call("COMMAND")), writes);
            assertThat(writes).contains("SET", "SORT");
            writes.removeAll(Handlers.names());
            writes.removeAll(REPLAYED_SUBCOMMANDS);
            for (String refused : REFUSED) {
                writes.remove(refused);
                assertThatThrownBy(() -> Replayed.of(Logs.of(refused + " k")))
                        .hasMessageContaining("a module's command");
            }
            assertThat(writes).isSubsetOf(LOGGED_AS_OTHERS.keySet());
            for (String write : writes) {
                assertThat(loggedFor(LOGGED_AS_OTHERS.get(write), server, port))
                        .as(write)
                        .isNotEmpty()
                        .isSubsetOf(Handlers.names());
            }
            assertThat(migrationTarget.text("GET", "k")).isEqualTo("1");
        }
    }

    private static void addWrites(List<?> commands, Set<String> writes) {
        for (Object command : commands) {
            List<?> row = (List<?>) command;
            if (((List<?>) row.get(2)).contains("write")) {
                writes.add(row.get(0).toString().toUpperCase(Locale.ROOT));
            }
            addWrites(row.size() > 9 ? (List<?>) row.get(9) : List.of(), writes);
        }
    }

    /** The names that the last step adds to the log. */
    private static List<String> loggedFor(List<String> steps, RedisServer server, int port) throws IOException {
        server.call("FLUSHALL");
        int loggedBefore = 0;
        for (String step : steps) {
            loggedBefore = loggedNames(server).size();
            List<String> words = List.of(step.replace("PORT", "" + port).split(" ", -1));
            server.call(words.get(0), words.subList(1, words.size()).toArray());
        }
        List<String> names = loggedNames(server);
        return names.subList(loggedBefore, names.size());
    }

    private static List<String> loggedNames(RedisServer server) throws IOException {
        server.call("PING"); // By its reply, the log has been written.
        List<String> names = new ArrayList<>();
        try (RecordDecoder log = RecordDecoder.openLog(LoggingServers.logOf(server))) {
            for (CommandReader reader = log.commands(); reader.next(); ) {
                if (!reader.command().isBookkeeping()) {
                    names.add(reader.command().name());
                }
            }
        }
        return names;
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
