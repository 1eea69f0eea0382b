package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.Contents;
import io.rdbkit.fixtures.Dump;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.RedisCluster;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code load}, and a server as the input of other commands. */
class LoadCommandTest {
    private static final Dump BASIC = Dumps.named("redis-6.2/basic");
    private static final String NO_DELAY = "repl-diskless-sync-delay 0";

    /** What the distributed jar leaves out. */
    private static final String JEDIS_DEPENDENCIES = ".*/(slf4j-|commons-pool2-|json-2|gson-|redis-authx-)[^/]*";

    @TempDir
    Path folder;

    @Test
    @Tag("server")
    void saysWhatItWouldDoDidAndRefused() {
        try (RedisServer server = RedisServer.start("redis-7.0", NO_DELAY)) {
            assertThat(Run.of("load", BASIC.path(), server.url(), "--dry-run")
                            .exits(0)
                            .out())
                    .startsWith("Would load ");
            assertThat(server.jedis().dbSize()).isZero();
            assertThat(Run.of("load", BASIC.path(), server.url(), "--check")
                            .exits(0)
                            .err())
                    .startsWith("Loaded and checked ")
                    .contains(" into " + server.url() + " (redis-7.0).");
            server.assertHolds(BASIC);

            assertThat(Run.of("load", BASIC.path(), server.url()).exits(4).err())
                    .contains("Nothing was written.", "Keys that exist: ", "--on-existing skip");
            assertThat(Run.of("load", BASIC.path(), server.url(), "--dry-run")
                            .exits(4)
                            .out())
                    .startsWith("Would stop");
            assertThat(Run.of("load", BASIC.path(), server.url(), "--json")
                            .exits(4)
                            .out()
                            .replace(" ", ""))
                    .contains("\"exit_code\":4", "\"keys_written\":0", "\"checked\":false");

            server.call("SET", server.call("RANDOMKEY"), "changed");
            assertThat(Run.of("load", BASIC.path(), server.url(), "--on-existing", "skip", "--check")
                            .exits(1)
                            .err())
                    .contains("1 difference.", "Existing keys skipped: ");
            Run.of("diff", BASIC.path(), server.url()).exits(1);
            Run.of("load", BASIC.path(), server.url(), "--on-existing", "replace", "--rate", 100000)
                    .exits(0);
            Run.of("diff", BASIC.path(), server.url()).exits(0);
        }
    }

    @Test
    @Tag("server")
    void anyCommandReadsAServerAndChangesNothing() {
        try (RedisServer server = RedisServer.load("redis-7.0", BASIC.path(), NO_DELAY, "hz 200")) {
            Path backup = folder.resolve("backup.rdb");
            assertThat(Run.of("convert", server.url(), backup, "--check")
                            .exits(0)
                            .err())
                    .contains("by replication");
            try (RedisServer restored = RedisServer.load("redis-7.0", backup)) {
                restored.assertHolds(BASIC);
            }
            String scanned = server.url() + "?read=scan";
            for (String command : List.of("info", "verify", "memory", "export")) {
                Run run = Run.of(command, scanned).exits(0);
                assertThat(run.err()).contains("by SCAN and DUMP", "no single moment");
                assertThat(run.out()).isNotEmpty();
            }
            Run.of("split", scanned, folder.resolve("parts"), "--shards", 2, "--db", 0)
                    .exits(0);
            Run.of("merge", scanned, "-o", folder.resolve("merged.rdb")).exits(0);
            assertThat(server.text("INFO", "persistence")).contains("rdb_changes_since_last_save:0");
        }
    }

    @Test
    @Tag("server")
    void readingAServerNeverOverwritesItsSnapshotUnasked() throws IOException {
        try (RedisServer server = RedisServer.start("redis-6.2", NO_DELAY, "hz 200")) {
            server.call("MSET", "lost", 1, "kept", 2);
            server.call("SAVE");
            server.call("DEL", "lost");
            Path dump = Path.of(server.jedis().configGet("dir").get("dir"), "dump.rdb");
            byte[] saved = Files.readAllBytes(dump);
            assertThat(Run.of("diff", dump, server.url()).exits(1).err()).contains("by SCAN", "?read=sync");
            server.call("CONFIG", "SET", "repl-diskless-sync", "yes");
            assertThat(Run.of("diff", dump, server.url()).exits(1).err()).contains("by replication");
            assertThat(dump).hasBinaryContent(saved);
        }
    }

    @Test
    @Tag("server")
    void whatHasExpiredSinceIsNoDifferenceAgainstAServer() throws IOException {
        Path file = Files.write(
                folder.resolve("old.rdb"),
                RdbBuilder.redis(9)
                        .expiresAtMillis(1_700_000_000_000L)
                        .key(0, "gone")
                        .str("v")
                        .key(0, "kept")
                        .str("v")
                        .end());
        try (RedisServer server = RedisServer.load("redis-7.0", file, NO_DELAY, "hz 200")) {
            Run.of("diff", file, server.url()).exits(0);
            assertThat(Run.of("diff", file, server.url(), "--at", "1600000000")
                            .exits(1)
                            .out())
                    .contains("\"gone\"");
        }
    }

    @Test
    @Tag("server")
    void whatPlainCommandsCannotCarryIsALossAndNoDifference() {
        Path streams = Dumps.named("redis-7.0/streams").path();
        try (RedisServer server = RedisServer.start("redis-7.0", "user app on >secret ~* +@all -@dangerous")) {
            String url = server.url("app:secret@");
            assertThat(Run.of("load", streams, url).exits(4).err()).contains("--allow-loss consumer-times");
            Run.of("load", streams, url, "--allow-loss", "consumer-times").exits(0);
            assertThat(Run.of("diff", streams, url).exits(0).err()).contains("The loss consumer-times");
            for (String key : server.jedis().keys("*")) {
                server.jedis()
                        .xinfoGroups(key)
                        .forEach(group -> server.call("XGROUP", "CREATECONSUMER", key, group.getName(), "new"));
            }
            assertThat(Run.of("diff", streams, url).exits(1).err()).doesNotContain("consumer-times");
        }
    }

    @Test
    @Tag("server")
    void threeShardsOfRedisGoToFiveOfValkeyInOneCommandAndAreProvedInASecond() {
        Servers.program("valkey-9.1");
        try (RedisCluster from = RedisCluster.start("redis-6.2", 3, NO_DELAY, "hz 100");
                RedisCluster to = RedisCluster.start("valkey-9.1", 5, NO_DELAY, "hz 100")) {
            from.awaitReady();
            Run.of("load", BASIC.path(), from.url(), "--db", 0).exits(0);
            Run.of("load", Dumps.named("redis-6.2/streams").path(), from.url(), "--rename", "=s:")
                    .exits(0);
            to.awaitReady();

            assertThat(Run.of("load", from.url(), to.url()).exits(0).err()).contains("(valkey-9.1, 5 masters)");
            assertThat(Run.of("diff", from.url(), to.url()).exits(0).out()).startsWith("The same data");
            to.keys().assertSameAs(from.keys(), Contents.Leniency.values());
            assertThat(to.nodes()).allMatch(node -> node.jedis().dbSize() > 0);
        }
    }

    @Test
    void noMistakeShowsAPassword() {
        String absent = "@" + folder.resolve("absent.sock");
        for (String url : List.of(
                "unix://me:hunter2" + absent,
                "unix://:hun//ter2\t" + absent,
                "unix:/me:hunter2" + absent,
                "unx://hunter2" + absent,
                "me:hunter2" + absent,
                "unix://" + absent + "?password=hunter2")) {
            for (List<?> command : List.of(
                    List.of("load", BASIC.path(), url),
                    List.of("load", url, BASIC.path()),
                    List.of("load", BASIC.path(), "unix://" + absent, url),
                    List.of("load", BASIC.path(), "unix://" + absent, "--password=hunter2"),
                    List.of("load", BASIC.path(), "unix://" + absent, "--rate", url),
                    List.of("load", BASIC.path(), "unix://" + absent, "--to", url),
                    List.of("load", BASIC.path(), "unix://" + absent, "--threads", url),
                    List.of("convert", BASIC.path(), url, "--json"),
                    List.of("diff", url, url, "--json"),
                    List.of("batch", url, folder),
                    List.of("info", "--url=" + url),
                    List.of(url))) {
                Run run = Run.of(command.toArray());
                assertThat(run.exitCode()).as("%s: %s", command, run.err()).isIn(2, 5);
                assertThat(run.err() + run.out()).as(command.toString()).doesNotContain("ter2");
            }
        }
    }

    @Test
    @Tag("process")
    void offlineCommandsLoadNothingThatCouldOpenASocket() throws IOException, InterruptedException {
        String in = BASIC.path().toString();
        Path out = folder.resolve("out.rdb");
        Path script = Files.write(
                folder.resolve("commands"),
                Stream.of(
                                "--help",
                                "nonsense",
                                "convert IN " + out,
                                "convert IN " + out,
                                "diff IN " + out + " --at now",
                                "info IN",
                                "verify IN",
                                "memory IN",
                                "export IN --format resp",
                                "info absent.rdb")
                        .map(line -> line.replace(' ', '\t').replace("IN", in))
                        .toList());
        ProcessBuilder child = ChildJvm.of(List.of(), ChildJvm.class, List.of(script.toString()));
        child.command().add(1, "-verbose:class");
        assertThat(ChildJvm.exitCode(start(child))).isZero();
        assertThat(Files.readAllLines(folder.resolve("log")))
                .anyMatch(line -> line.contains("io.rdbkit.cli.DiffCommand"))
                .noneMatch(line -> line.matches(".* (io\\.rdbkit\\.live|redis\\.clients).*"));
    }

    @Test
    @Tag("process")
    @Tag("server")
    void needsNoneOfJedissDependenciesAndSaysWhatItWroteWhenItIsStopped() throws IOException, InterruptedException {
        RdbBuilder keys = RdbBuilder.redis(9);
        for (int i = 0; i < 5000; i++) {
            keys.key(1, "k" + i).len(1).str("v");
        }
        Path file = Files.write(folder.resolve("keys.rdb"), keys.end());
        try (RedisServer server = RedisServer.start("redis-7.0")) {
            server.call("CONFIG", "SET", "requirepass", "hunter2");
            Process slow = start(withoutDependencies("load", file.toString(), server.url(), "--rate", "20"));
            RedisCluster.await(() -> server.jedis().dbSize() > 0 || !slow.isAlive());
            slow.destroy();
            assertThat(ChildJvm.exitCode(slow)).isIn(130, 143);
            long written = server.jedis().dbSize();
            assertThat(Files.readString(folder.resolve("log")))
                    .startsWith("rdbkit: the load was interrupted.")
                    .contains(" " + written + "  keys written, and confirmed", "again with --on-existing skip");

            assertThat(ChildJvm.exitCode(start(withoutDependencies(
                            "load", file.toString(), server.url(), "--on-existing", "skip", "--check"))))
                    .isZero();
            assertThat(Files.readAllLines(folder.resolve("log")))
                    .hasSize(2)
                    .first()
                    .asString()
                    .startsWith("Loaded and checked ");
            assertThat(server.jedis().dbSize()).isEqualTo(5000);
        }
    }

    private static ProcessBuilder withoutDependencies(String... arguments) {
        ProcessBuilder child = ChildJvm.of(List.of(), Main.class, List.of(arguments));
        int at = child.command().indexOf("-cp") + 1;
        child.command()
                .set(
                        at,
                        Stream.of(child.command().get(at).split(File.pathSeparator))
                                .filter(entry -> !entry.matches(JEDIS_DEPENDENCIES))
                                .collect(Collectors.joining(File.pathSeparator)));
        child.environment().put("RDBKIT_PASSWORD", "hunter2");
        return child;
    }

    private Process start(ProcessBuilder child) throws IOException {
        return child.redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }
}
