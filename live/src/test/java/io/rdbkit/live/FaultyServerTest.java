package io.rdbkit.live;

import static io.rdbkit.live.Loads.lists;
import static io.rdbkit.live.Loads.source;
import static io.rdbkit.live.MockServer.bulk;
import static io.rdbkit.live.MockServer.endless;
import static io.rdbkit.live.MockServer.write;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.live.MockServer.Answer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Garbage, huge and stalled replies end in one clear error. The test's time-out only catches a hang. */
@Timeout(120)
class FaultyServerTest {
    private static final String SHORT = "0.5";
    private static final String LONG = "60";
    private static final String ONE_KEY = "*2\r\n" + bulk("0") + "*1\r\n" + bulk("k");
    private static final String DISKLESS = "*2\r\n" + bulk("repl-diskless-sync") + bulk("yes");
    private static final Answer SILENCE = (command, out) -> Thread.sleep(Long.MAX_VALUE);

    private static Answer text(String reply) {
        return (command, out) -> write(out, reply);
    }

    static Stream<Arguments> replies() {
        return Stream.of(
                arguments("PING", text("HTTP/1.1 400 Bad Request\r\n"), "found \"HTTP/1.1 400"),
                arguments("INFO", text("\u001b]0;title\u0007"), "found \"\\x1b]0;title\\x07\""),
                arguments("INFO", text("$-7\r\n"), "expected a length"),
                arguments("INFO", text("$99999999999999999999\r\n"), "expected a number"),
                arguments("INFO", text("$2\r\nabc\r\n"), "a longer one"),
                arguments("INFO", text(":1\r\n"), "expected a string, found 1"),
                arguments("INFO", text("$2147483000\r\n"), "MiB of heap"),
                arguments("INFO", endless("*2147483000\r\n", "+OK\r\n", 0), "MiB of heap"),
                arguments("INFO", endless("", "*1\r\n", 0), "arrays within each other"),
                arguments("INFO", endless("-", "x", 0), "expected a line under"),
                arguments("INFO", (Answer) (command, out) -> out.close(), "dropped the connection"),
                arguments("TIME", text("*1\r\n:1\r\n"), "found an array of 1"),
                arguments("SYNC", text("+OK\r\n"), "expected a snapshot"),
                arguments("SYNC", text("$EOF:short\r\n"), "expected a snapshot's length"),
                arguments("SYNC", endless("$999999999999\r\n", "junk", 0), "sent what cannot be read"),
                arguments(
                        "SYNC",
                        endless("$EOF:" + "a".repeat(40) + "\r\nREDIS0009", "\0", 0),
                        "sent what cannot be read"),
                arguments("SYNC", text("$10\r\nREDIS0009\u00fe"), "sent what cannot be read"),
                arguments("SCAN", text("*2\r\n" + bulk("7") + "*0\r\n"), "a cursor that moves on"),
                arguments("DUMP", text(bulk("no payload, but long enough")), "answered DUMP of \"k\""),
                arguments("DUMP", text("$999999999999999\r\n"), "a value under 64 GiB"));
    }

    @ParameterizedTest(name = "{0}: {2}")
    @MethodSource("replies")
    void nonsenseIsRefused(String command, Answer answer, String message) throws IOException {
        assertReadFails(command, answer, LONG, message);
    }

    static Stream<Arguments> stalls() {
        return Stream.of(
                arguments("PING", SILENCE),
                arguments("INFO", endless("$100000\r\n", "x", 20)),
                arguments("SYNC", text("$1000\r\nREDIS0009")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("stalls")
    void aStallOrADripTimesOut(String command, Answer answer) throws IOException {
        assertReadFails(command, answer, SHORT, "did not answer within 0.5 s");
    }

    private static void assertReadFails(String command, Answer answer, String timeout, String message)
            throws IOException {
        try (MockServer mock =
                new MockServer().on("CONFIG", DISKLESS).on("SCAN", ONE_KEY).on(command, answer)) {
            assertThatThrownBy(() -> Server.at(mock.url("", timeout)).read())
                    .isInstanceOf(ServerException.class)
                    .hasMessageStartingWith("redis://127.0.0.1:" + mock.port() + " ")
                    .hasMessageContaining(message)
                    .message()
                    .doesNotContainPattern("\\p{Cntrl}")
                    .hasSizeLessThan(1500);
        }
    }

    @Test
    void aServerThatStopsReadingTimesOutAndTheUnansweredKeysAreNamed() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9);
        for (int i = 0; i < 100; i++) {
            file.key(1, "k" + i).len(1).str("x".repeat(200_000));
        }
        Answer twoThenSilence =
                (command, out) -> (command.get(1).matches("k[01]") ? text("+OK\r\n") : SILENCE).write(command, out);
        try (MockServer mock = new MockServer().onRestore(twoThenSilence)) {
            LoadStoppedException stop = Loads.stopped(source(file), mock.url("", "2"), LoadOptions.defaults());
            assertThat(stop).hasMessageContaining("did not answer within");
            LoadReport report = stop.report();
            assertThat(report.keysWritten() + report.unconfirmedKeys().size() + report.keysLeft())
                    .isEqualTo(100);
            assertThat(report.unconfirmedKeys())
                    .extracting(key -> key.name().utf8())
                    .contains("k2")
                    .doesNotContain("k99");
            assertThat(report.keysWritten()).isLessThanOrEqualTo(2);
        }
    }

    @Test
    void onlyOkCountsAsWritten() throws IOException {
        for (String reply : List.of(":1\r\n", "$-1\r\n", "+QUEUED\r\n")) {
            try (MockServer mock = new MockServer().onRestore(text(reply))) {
                LoadOptions replace = LoadOptions.defaults().withOnExisting(OnExisting.REPLACE);
                LoadStoppedException stop = Loads.stopped(source(lists("l", 1)), mock.url("", LONG), replace);
                assertThat(stop).hasMessageContaining("expected OK");
                assertThat(stop.report().keysWritten()).isZero();
            }
        }
    }

    @Test
    void aValueThatLosesPiecesWhileItIsBuiltNeverGetsItsName() throws IOException {
        RdbBuilder file = RdbBuilder.redis(9).key(1, "long").len(2500);
        for (int i = 0; i < 2500; i++) {
            file.str(i);
        }
        List<String> commands = new CopyOnWriteArrayList<>();
        Answer noted = (command, out) -> {
            commands.add(command.get(0));
            write(out, ":500\r\n");
        };
        try (MockServer mock =
                new MockServer().on("RESTORE", "-ERR unknown command\r\n").on("RPUSH", ":1\r\n")) {
            List.of("DEL", "LLEN", "RENAMENX").forEach(command -> mock.on(command, noted));
            assertThat(Loads.stopped(source(file), mock.url("", LONG), LoadOptions.defaults()))
                    .hasMessageContaining("loses \"long\"");
            assertThat(commands).containsExactly("DEL", "LLEN", "DEL", "LLEN", "DEL");
        }
    }

    @Test
    void aRedirectionLeadsOnlyToTheClustersOwnNodesAndNotForEver() throws IOException {
        try (MockServer node = new MockServer();
                MockServer stranger = new MockServer()) {
            node.onRestore(text("-MOVED 1 127.0.0.1:" + stranger.port() + "\r\n"));
            assertThat(Loads.stopped(source(lists("l", 1)), node.url("", LONG), LoadOptions.defaults()))
                    .hasMessageContaining("refused \"l0\": \"MOVED");

            String slots = "*1\r\n*3\r\n:0\r\n:16383\r\n*2\r\n" + bulk("127.0.0.1") + ":" + node.port() + "\r\n";
            String nodes = bulk("id 127.0.0.1:" + node.port() + "@1 myself,master - 0 0 1 connected 0-16383\n");
            node.on("INFO", bulk("redis_version:7.0.15\r\nredis_mode:cluster\r\n"));
            node.on("CLUSTER", (command, out) -> write(out, command.get(1).equals("SLOTS") ? slots : nodes));
            assertThat(Loads.stopped(source(lists("l", 1)), node.url("", LONG), LoadOptions.defaults()))
                    .hasMessageContaining("no node of its cluster");
            assertThat(stranger.connectionCount()).isZero();

            node.onRestore(text("-MOVED 1 127.0.0.1:" + node.port() + "\r\n"));
            assertThat(Loads.stopped(source(lists("l", 1)), node.url("", "2"), LoadOptions.defaults()))
                    .hasMessageContaining("until the time-out");
        }
    }

    @Test
    void aKeyThatAScanGivesTwiceIsReadOnce() throws IOException {
        byte[] start = new RdbBuilder().u8(0).str("v").le(10, 2).bytes();
        String payload = new String(
                new RdbBuilder().raw(start).le(RdbBuilder.crc64(start), 8).bytes(), ISO_8859_1);
        Answer twice = (command, out) ->
                write(out, command.get(1).equals("0") ? ONE_KEY.replace(bulk("0"), bulk("5")) : ONE_KEY);
        try (MockServer mock = new MockServer()
                        .on("SCAN", twice)
                        .on("DUMP", bulk(payload))
                        .on("FUNCTION", "*0\r\n");
                ServerSnapshot snapshot = Server.at(mock.url("", LONG)).read()) {
            assertThat(Loads.differences(source(RdbBuilder.redis(9).key(0, "k").str("v")), snapshot))
                    .isEmpty();
            assertThat(Loads.ids(snapshot.remarks())).containsExactly("read-by-scan");
        }
    }

    @Test
    void aPasswordThatTheServerRepeatsIsNotShown() throws IOException {
        for (String reply : List.of(
                "-ERR unknown command 'AUTH', with args beginning with: 'hunt' \r\n",
                "-WRONGPASS hunter2\r\n",
                "hunter2\r\n")) {
            try (MockServer mock = new MockServer().on("AUTH", reply)) {
                assertThatThrownBy(
                                () -> Server.at(mock.url("me:hunter2@", LONG)).read())
                        .isInstanceOf(ServerException.class)
                        .satisfies(failure -> {
                            StringWriter trace = new StringWriter();
                            failure.printStackTrace(new PrintWriter(trace));
                            assertThat(trace.toString()).doesNotContain("hunt");
                        });
            }
        }
    }
}
