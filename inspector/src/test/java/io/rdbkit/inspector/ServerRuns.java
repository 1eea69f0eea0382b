package io.rdbkit.inspector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.converter.Destination;
import io.rdbkit.converter.Loss;
import io.rdbkit.converter.LossKind;
import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/** Puts dump after dump into one server. */
final class ServerRuns {
    private static final boolean TAKES_ALL = Boolean.getBoolean("rdbkit.allDumps");

    private ServerRuns() {}

    /** A dump of each subject, from an origin that differs from server to server; or, when asked, every dump. */
    static List<Dump> dumpsFor(String server) {
        Set<String> subjects = new HashSet<>(Set.of("lru", "lfu", "no-checksum", "no-compression", "count-overflow"));
        List<Dump> dumps = new ArrayList<>(TAKES_ALL ? Dumps.sound() : Dumps.committed());
        Collections.shuffle(dumps, new Random(server.hashCode()));
        return dumps.stream()
                .filter(dump -> dump.expected().isPresent())
                .filter(dump -> !dump.name().endsWith("/vector-set") || server.equals("redis-8.8"))
                .filter(dump -> TAKES_ALL
                        || subjects.add(dump.name().substring(dump.origin().length() + 1)))
                .toList();
    }

    /** Feeds the server through the real client, which fails if any command does. */
    static ExportReport pipe(Source dump, ExportOptions options, RedisServer server, Path folder)
            throws IOException, InterruptedException {
        Path commands = folder.resolve("commands");
        ExportReport report = Exporter.export(dump, Destination.of(commands).withOverwrite(true), options);
        Process client = new ProcessBuilder(
                        Servers.program("redis-cli").toString(),
                        "-s",
                        server.socket().toString(),
                        "--pipe")
                .redirectInput(commands.toFile())
                .redirectErrorStream(true)
                .start();
        String said = new String(client.getInputStream().readAllBytes(), UTF_8);
        assertThat(client.waitFor()).as("%s: %s", dump, said).isZero();
        assertThat(said).contains("errors: 0");
        return report;
    }

    static void empty(RedisServer server) {
        server.call("FLUSHALL");
        if (Servers.isAtLeast(server.name(), 7, 0)) {
            server.call("FUNCTION", "FLUSH");
        }
    }

    static void assertHoldsAllBut(List<Loss> losses, Dump dump, RedisServer server) {
        Set<LossKind> lost = losses.stream().map(Loss::kind).collect(Collectors.toSet());
        Contents expected = dump.expected()
                .orElseThrow()
                .filter(record -> switch (String.valueOf(record.get("type"))) {
                    case "stream" -> !lost.contains(LossKind.STREAMS);
                    case "array" -> !lost.contains(LossKind.ARRAYS);
                    case "function" -> !lost.contains(LossKind.FUNCTIONS) && !lost.contains(LossKind.VALKEY_FUNCTIONS);
                    default -> true;
                })
                .edit(record -> record.keySet()
                        .removeIf(field -> field.equals("field_expires_at") && lost.contains(LossKind.FIELD_EXPIRIES)));
        Contents held = server.contents();
        if (lost.contains(LossKind.RELEASED_ENTRIES)) {
            // They now belong to a new consumer.
            expected = expected.filter(record -> !"nacked".equals(record.get("key")));
            held = held.filter(record -> !"nacked".equals(record.get("key")));
        }
        // One public dump has a stream whose stored length is wrong, from which a server makes a wrong counter.
        boolean isExact =
                Servers.isAtLeast(server.name(), 7, 0) && !dump.name().equals("hdt3213-rdb/stream_listpacks_1");
        Contents.Leniency[] leniencies = isExact ? dump.leniencies() : Contents.Leniency.values();
        assertThat(held.differencesFrom(expected, leniencies)).as(dump.name()).isEmpty();
    }
}
