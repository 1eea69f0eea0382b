package io.rdbkit.converter;

import static io.rdbkit.converter.Snapshots.DEFAULTS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.KeyFilter;
import io.rdbkit.reader.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Splits are judged by Redis 7.0 nodes on loopback, and by its redis-cli. */
@Tag("server")
class RealClusterTest {
    private final List<RedisServer> nodes = new ArrayList<>();
    private final List<String> addresses = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stopNodes() {
        nodes.forEach(RedisServer::close);
        nodes.clear();
    }

    /** Two ports that were free on loopback a moment ago. */
    static int[] freePorts() throws IOException {
        InetAddress loopback = InetAddress.getAllByName("127.0.0.1")[0];
        try (ServerSocket one = new ServerSocket(0, 1, loopback);
                ServerSocket other = new ServerSocket(0, 1, loopback)) {
            return new int[] {one.getLocalPort(), other.getLocalPort()};
        }
    }

    private static String[] config(Path nodesConf) throws IOException {
        int[] ports = freePorts();
        return new String[] {
            "port " + ports[0],
            "cluster-port " + ports[1],
            "cluster-enabled yes",
            "cluster-config-file \"" + nodesConf + "\""
        };
    }

    private List<String[]> startNodes(int count) throws IOException {
        List<String[]> configs = new ArrayList<>();
        while (nodes.size() < count) {
            String[] config = config(folder.resolve("nodes-" + nodes.size() + ".conf"));
            nodes.add(RedisServer.start("redis-7.0", config));
            addresses.add(config[0].replace("port ", "127.0.0.1:"));
            configs.add(config);
        }
        return configs;
    }

    /** The slots that redis-cli proposes for each node. It makes the cluster if the answer is yes. */
    private List<String> create(String answer) throws IOException {
        List<String> command =
                new ArrayList<>(List.of(Servers.program("redis-cli").toString(), "--cluster", "create"));
        command.addAll(addresses);
        Process cli = new ProcessBuilder(command).redirectErrorStream(true).start();
        CompletableFuture.delayedExecutor(1, TimeUnit.MINUTES).execute(cli::destroyForcibly);
        try (OutputStream in = cli.getOutputStream()) {
            in.write((answer + "\n").getBytes(UTF_8));
        }
        String output = new String(cli.getInputStream().readAllBytes(), UTF_8);
        assertThat(output).contains(answer.equals("yes") ? "All 16384 slots covered" : "Can I set");
        return Pattern.compile("Master\\[\\d+] -> Slots (\\d+) - (\\d+)")
                .matcher(output)
                .results()
                .map(slots -> slots.group(1) + "-" + slots.group(2))
                .toList();
    }

    private static List<String> slotsOf(SplitLayout layout) throws IOException {
        return Splitter.dryRun(Snapshots.source(RdbBuilder.redis(9)), layout, DEFAULTS).parts().stream()
                .map(part -> part.slots().orElseThrow())
                .toList();
    }

    @Test
    void shardsHaveTheSlotsThatRedisCliGives() throws IOException {
        // 78 is the first count for which its floats give other borders than exact arithmetic.
        for (int count : new int[] {3, 5, 7, 78}) {
            startNodes(count);
            assertThat(slotsOf(SplitLayout.shards(count))).isEqualTo(create("no"));
        }
    }

    @Test
    void aClusterOfThreeServesEveryKeyOfASplit() throws IOException, InterruptedException {
        Path dump = folder.resolve("dump.rdb");
        Contents expected;
        try (RedisServer single =
                RedisServer.load("redis-6.2", Dumps.named("redis-6.2/basic").path())) {
            for (int i = 0; i < 300; i++) {
                single.call("SET", "{user" + i % 30 + "}:" + i, i);
            }
            expected = single.contents().filter(record -> Objects.equals(record.get("db"), 0L));
            single.save(dump);
        }
        Path whole = folder.resolve("whole.rdb");
        Merger.merge(
                List.of(Source.of(dump), Snapshots.source(Snapshots.library("lib", "f", "here"))),
                Destination.of(whole),
                DEFAULTS.withFilter(KeyFilter.inDatabases(List.of(0))));
        List<String[]> configs = startNodes(3);
        List<String> slots = create("yes");
        Source listed = Source.of(
                new ByteArrayInputStream(nodes.get(1).text("CLUSTER", "NODES").getBytes(UTF_8)), "nodes");
        assertThat(slotsOf(SplitLayout.clusterNodes(listed))).isEqualTo(slots);
        nodes.forEach(node -> node.call("CLUSTER", "SAVECONFIG"));
        stopNodes();

        Path parts = folder.resolve("parts");
        SplitReport report = Splitter.split(whole, parts, SplitLayout.shards(3), DEFAULTS);
        Splitter.split(whole, parts, SplitLayout.clusterNodes(Source.of(folder.resolve("nodes-0.conf"))), DEFAULTS);
        for (int i = 0; i < 3; i++) {
            Path part = parts.resolve("shard-" + i + ".rdb");
            assertThat(parts.resolve(addresses.get(i).replace(':', '-') + ".rdb"))
                    .hasSameBinaryContentAs(part);
            nodes.add(RedisServer.load("redis-7.0", part, configs.get(i)));
        }
        List<Map<String, Object>> served = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            RedisServer node = nodes.get(i);
            for (int tries = 0; tries < 600 && !node.text("CLUSTER", "INFO").contains("cluster_state:ok"); tries++) {
                Thread.sleep(50);
            }
            assertThat(node.jedis().dbSize())
                    .isPositive()
                    .isEqualTo(report.parts().get(i).keyCount());
            assertThat(node.text("FCALL", "f", 0)).isEqualTo("here");
            // Reading a key on the wrong node would be answered with MOVED.
            served.addAll(
                    node.contents().filter(record -> record.containsKey("key")).records());
        }
        Contents.of(served).assertSameAs(expected, Contents.Leniency.values());
    }
}
