package io.rdbkit.reader.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Latin1;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.source.LogParts;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("server")
class CommandTableTest {
    /** A call of each command whose keys have no fixed places. */
    private static final List<String> CALLS = List.of(
            "ZUNIONSTORE d 2 a b WEIGHTS 1 2",
            "ZINTERSTORE d 1 a",
            "ZDIFFSTORE d 2 a b",
            "LMPOP 2 a b LEFT",
            "ZMPOP 1 a MIN COUNT 2",
            "BLMPOP 0 2 a b LEFT",
            "BZMPOP 0 1 a MIN",
            "MSETEX 2 a 1 b 2 PX 5",
            "EVAL script 2 a b c",
            "EVALSHA sha 1 a b",
            "FCALL f 1 a b",
            "SORT a BY STORE GET x STORE d",
            "GEORADIUS a 1 2 3 km STOREDIST d",
            "GEORADIUSBYMEMBER a m 3 km STORE d",
            "XREADGROUP GROUP g c COUNT 1 STREAMS a b 0 0",
            "XGROUP CREATE a g 0",
            "MIGRATE host 1 a 0 5");

    static List<String> servers() {
        return Servers.all();
    }

    private static List<String> keysOf(List<String> words) throws IOException {
        byte[] bytes = Latin1.bytes(Logs.command(words.toArray()));
        CommandReader reader = new CommandReader(new ByteArrayInputStream(bytes), 0, new LogParts(""));
        assertThat(reader.next()).isTrue();
        List<String> keys = new ArrayList<>();
        CommandTable.find(words.get(0)).forEachKey(reader.command(), index -> keys.add(words.get(index)));
        return keys;
    }

    @ParameterizedTest
    @MethodSource("servers")
    void hasEveryCommandOfTheServerWithItsArityAndKeys(String name) throws IOException {
        try (RedisServer server = RedisServer.start(name)) {
            for (Object entry : (List<?>) Latin1.texts(server.call("COMMAND"))) {
                List<?> facts = (List<?>) entry;
                CommandSpec spec = CommandTable.find(facts.get(0).toString().toUpperCase(Locale.ROOT));
                assertThat(spec).as("%s", facts.get(0)).isNotNull();
                assertThat(spec.isLogged() || !((List<?>) facts.get(2)).contains("write"))
                        .as(spec.name())
                        .isTrue();
                int arity = ((Long) facts.get(1)).intValue();
                assertThat(!spec.isLogged()
                                || (spec.arity() < 0 ? Math.abs(arity) >= -spec.arity() : arity == spec.arity()))
                        .as("arity of %s", spec.name())
                        .isTrue();
                if (spec.isLogged() && Servers.isAtLeast(name, 7, 0)) {
                    List<String> call = callOf(spec.name(), arity);
                    boolean hasKeys = (Long) facts.get(3) > 0 || CALLS.contains(String.join(" ", call));
                    assertThat(((List<?>) facts.get(2)).contains("movablekeys") && !hasKeys)
                            .as("%s needs a call", spec.name())
                            .isFalse();
                    // A channel of SPUBLISH has a key's place, and is none.
                    if (!spec.name().equals("SPUBLISH")) {
                        assertThat((Object) keysOf(call))
                                .as("%s", call)
                                .isEqualTo(hasKeys ? serverKeys(server, call) : List.of());
                    }
                }
            }
        }
    }

    private static List<String> callOf(String name, int arity) {
        for (String call : CALLS) {
            if (call.startsWith(name + " ")) {
                return List.of(call.split(" ", -1));
            }
        }
        return IntStream.range(0, arity < 0 ? 2 - arity : arity)
                .mapToObj(index -> index == 0 ? name : "a" + index)
                .toList();
    }

    private static Object serverKeys(RedisServer server, List<String> call) {
        List<Object> arguments = new ArrayList<>(List.of("GETKEYS"));
        arguments.addAll(call);
        return Latin1.texts(server.call("COMMAND", arguments.toArray()));
    }
}
