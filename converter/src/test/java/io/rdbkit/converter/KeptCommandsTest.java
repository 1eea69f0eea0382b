package io.rdbkit.converter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rdbkit.converter.target.CommandFeatures;
import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.Source;
import io.rdbkit.reader.commands.CommandSpec;
import io.rdbkit.reader.commands.CommandTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import redis.clients.jedis.exceptions.JedisDataException;

class KeptCommandsTest {
    /** Calls that a server with the command and its options runs, in this order. Some have values spelled like options. */
    private static final List<String> CALLS =
            """
            SET s GET|SET s v KEEPTTL|SET s v PXAT 99999999999999|SET s v GET|SET s v IFEQ v|SET s v IFNE w|BITOP AND b s
            BITOP DIFF b s s|PEXPIREAT s 99999999999999 GT|FLUSHDB ASYNC|FLUSHALL SYNC|SCRIPT FLUSH SYNC|ZADD z 1 GT
            ZADD z NX CH 1 a|ZADD z CH GT 2 a|ZUNIONSTORE u 1 z AGGREGATE COUNT|ZUNIONSTORE COUNT 1 z|GEOADD g 1 1 NX
            GEOADD g NX 1 1 a|GEORADIUS g 1 1 5 km COUNT 1 ANY|HSET h a 1|HSET h a 1 b 2|HSETEX h FIELDS 1 NX XX
            HSETEX h PXAT 99999999999999 XX FIELDS 1 a 1|RPUSH l a b c d|LPOP l 2|LPUSHX l a b|SADD t a b|SPOP t 1
            XADD x 1-1 MINID KEEPREF|XADD x MAXLEN = 5 2-1 f v|XADD x NOMKSTREAM MINID = 1-1 3-1 f v
            XADD x KEEPREF MAXLEN = 5 4-1 f v|XADD x IDMP p 1 * f v|XTRIM x MINID 0|XTRIM x MAXLEN 9 ACKED
            XGROUP CREATE x ENTRIESREAD 0|XGROUP CREATE x g 0 ENTRIESREAD 1|XGROUP CREATECONSUMER x ENTRIESREAD c
            XSETID x 99999999999999-1 ENTRIESADDED 9 MAXDELETEDID 0-0""".lines().flatMap(line -> Arrays.stream(line.split("\\|"))).toList();

    @TempDir
    Path folder;

    static List<String> servers() {
        return Servers.all();
    }

    private static List<String> lacked(String target, String commands) throws IOException {
        ConvertOptions options = Converted.to(target).withCommandsKept(true);
        return Converter.dryRun(Converted.source(Latin1.bytes(Logs.base() + commands)), options).losses().stream()
                .flatMap(loss -> loss.samples().stream())
                .map(Bytes::utf8)
                .toList();
    }

    @Tag("server")
    @ParameterizedTest
    @MethodSource("servers")
    void theTableHasJustWhatTheServerHas(String name) throws IOException {
        try (RedisServer server = RedisServer.start(name)) {
            Set<String> known = ((List<?>) Latin1.texts(server.call("COMMAND")))
                    .stream()
                            .map(facts -> ((List<?>) facts).get(0).toString().toUpperCase(Locale.ROOT))
                            .collect(Collectors.toSet());
            for (CommandSpec spec : CommandTable.all()) {
                assertThat(spec.isLogged() && CommandFeatures.lacksCommand(Target.parse(name), spec.name()))
                        .as(spec.name())
                        .isEqualTo(spec.isLogged() && !known.contains(spec.name()));
            }
            for (String call : Servers.isAtLeast(name, 4, 0) ? CALLS : List.<String>of()) {
                assertThat(lacked(name, Logs.of(call)).isEmpty()).as(call).isEqualTo(runs(server, call));
            }
        }
    }

    private static boolean runs(RedisServer server, String call) {
        String[] words = call.split(" ", -1);
        try {
            server.call(words[0], (Object[]) Arrays.copyOfRange(words, 1, words.length));
            return true;
        } catch (JedisDataException refused) {
            return false;
        }
    }

    @Test
    void namesEachCommandAndOptionWithItsCount() throws IOException {
        String payload = "\0\1v\14\0" + "\0".repeat(8);
        String log = Logs.of("SET a 1", "HPEXPIREAT h 1 FIELDS 1 f", "HPEXPIREAT h 2 FIELDS 1 f", "JSON.SET j $ 1")
                + Logs.of("XGROUP SETID s g 1-1 ENTRIESREAD 1", "NOSUCH x")
                + Logs.command("RESTORE", "r", 0, payload);
        assertThat(lacked("6.2", log))
                .containsExactly("HPEXPIREAT (2)", "NOSUCH (1)", "RESTORE of format 12 (1)", "XGROUP ENTRIESREAD (1)");
        assertThat(lacked("7.4", log)).containsExactly("NOSUCH (1)");
        assertThat(lacked("valkey-9", log)).containsExactly("NOSUCH (1)", "RESTORE of format 12 (1)");
    }

    @Test
    void forATargetThatLacksNothingTheCommandsAreCopiedByteForByte() throws IOException {
        String commands = Logs.of("#TS:1", "SELECT 2", "#note", "set k v") + "*3\r\n$3\r\nSE";
        Converted converted = Converted.of(
                Latin1.bytes(Logs.base() + commands), Converted.to("7.2").withCommandsKept(true));
        assertThat(Latin1.text(converted.bytes())).endsWith(commands);
        assertThat(converted.remarkIds()).contains("cut-log");
    }

    @Test
    void damageIsNotCopied() {
        assertThatThrownBy(() -> lacked("7.0", Logs.of("SET a 1") + "\0\0\0" + Logs.of("SET b 2")))
                .isInstanceOf(RdbException.class);
    }

    @Tag("server")
    @Test
    void anOlderServerLoadsWhatIsLeft() throws IOException {
        Path log = Logs.folder(
                folder.resolve("log"),
                Logs.base(),
                Logs.of("#TS:1", "SELECT 1", "HSET h f v", "HPEXPIREAT h 99999999999999 FIELDS 1 f"),
                Logs.of("INCR base"));
        Path output = folder.resolve("old.aof");
        ConvertOptions options = Converted.to("6.2", LossKind.NEWER_COMMANDS).withCommandsKept(true);
        Converter.convert(Source.of(log), Destination.of(output), options);
        assertThat(Latin1.text(Files.readAllBytes(output))).doesNotContain("#TS");
        try (RedisServer server = Logs.load("redis-6.2", output)) {
            assertThat(server.text("GET", "base")).isEqualTo("2");
            server.call("SELECT", 1);
            assertThat(server.text("HGET", "h", "f")).isEqualTo("v");
        }
    }
}
