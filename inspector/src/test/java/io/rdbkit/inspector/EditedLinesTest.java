package io.rdbkit.inspector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.Target;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.RdbException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever an import accepts loads in its target, and its commands get no error reply there. */
@Tag("server")
class EditedLinesTest {
    private static final int ROUNDS = Integer.getInteger("rdbkit.rounds", 400);
    private static final Set<LossKind> ALL = EnumSet.allOf(LossKind.class);

    @TempDir
    Path folder;

    static List<String> servers() {
        return Servers.all();
    }

    /** The lines that an import takes, each tried alone. */
    private static String acceptedLines(String server) throws IOException {
        OddLines lines = new OddLines(server.hashCode());
        List<String> accepted = new ArrayList<>();
        for (int i = 0; i < ROUNDS; i++) {
            String line = lines.next("k" + i);
            try {
                Exports.imported(line.getBytes(UTF_8), Exports.to(server).withAllowedLosses(ALL));
                accepted.add(line);
            } catch (RdbException e) {
                assertThat(e.line()).as(line).hasValue(1);
            }
        }
        assertThat(accepted).hasSizeBetween(ROUNDS / 3, ROUNDS * 9 / 10);
        return String.join("\n", accepted);
    }

    @ParameterizedTest
    @MethodSource("servers")
    void theSnapshotLoadsAndTheCommandsGiveTheSameKeys(String name) throws Exception {
        byte[] text = acceptedLines(name).getBytes(UTF_8);
        Path snapshot = Files.write(
                folder.resolve("imported.rdb"),
                Exports.imported(text, Exports.to(name).withAllowedLosses(ALL)));
        // Commands are made from the richest form, as they are from a newer server's snapshot.
        byte[] richest = Exports.imported(text, Exports.to("8.8").withAllowedLosses(ALL));
        ExportOptions commands = ExportOptions.of(ExportFormat.RESP)
                .withTarget(Target.parse(name))
                .withAllowedLosses(ALL);

        try (RedisServer loaded = RedisServer.load(name, snapshot);
                RedisServer fed = RedisServer.start(name)) {
            ServerRuns.pipe(Exports.source(richest), commands, fed, folder);

            assertThat(keysOf(fed)).hasSizeGreaterThan(ROUNDS / 10).isEqualTo(keysOf(loaded));
            // Saving walks every value, which a server that took a bad one without looking may not survive.
            loaded.save(folder.resolve("loaded.rdb"));
            fed.save(folder.resolve("fed.rdb"));
        }
    }

    /** Each key's type and size. A server drops a hash whose fields have all expired only once it looks at them. */
    private static Map<String, String> keysOf(RedisServer server) {
        Map<String, String> sizeCommands = Map.of(
                "string", "STRLEN", "list", "LLEN", "set", "SCARD", "zset", "ZCARD", "stream", "XLEN", "array",
                "ARCOUNT");
        Map<String, String> keys = new TreeMap<>();
        for (int database = 0; database < 16; database++) {
            server.call("SELECT", database);
            for (String key : server.jedis().keys("*")) {
                String type = server.text("TYPE", key);
                String size = sizeCommands.containsKey(type)
                        ? server.text(sizeCommands.get(type), key)
                        : String.valueOf(server.jedis().hgetAll(key).size());
                if (sizeCommands.containsKey(type) || !size.equals("0")) {
                    keys.put(key, type + " of " + size + " in " + database);
                }
            }
        }
        return keys;
    }
}
