package io.rdbkit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.RedisCluster;
import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Local servers that stand in for those of one page. Nothing is ever sent to a host that a page names. */
final class ManualServers implements AutoCloseable {
    private static final Pattern URL = Pattern.compile("(rediss?://)(?:\\w+@)?([\\w.:]+)(?:\\?.*)?");
    private static final String[] EAGER = {"repl-diskless-sync-delay 0", "hz 100"};
    private static final String LOGIN = "app:secret@";

    private final ManualPage page;
    private final Path folder;
    private final ManualFiles files;
    private final List<Runnable> closers = new ArrayList<>();
    private final Map<String, String> standIns = new HashMap<>();
    private final Map<String, RedisCluster> clusters = new HashMap<>();
    private RedisServer local;

    ManualServers(ManualPage page, Path folder, ManualFiles files) {
        this.page = page;
        this.folder = folder;
        this.files = files;
    }

    /** A URL that has no stand-in fails the test. */
    String standInFor(String url) throws IOException {
        Matcher parts = URL.matcher(url);
        assertThat(parts.matches()).as("%s has a stand-in", url).isTrue();
        String address = parts.group(1) + parts.group(2);
        if (!standIns.containsKey(address)) {
            standIns.put(address, startAt(address));
        }
        return standIns.get(address);
    }

    private String startAt(String address) throws IOException {
        return switch (address) {
            case "redis://cache.example" ->
                keep(RedisServer.start("redis-7.0", EAGER)).url();
            // The stand-in for a managed service has its rules for users. The live module tests TLS.
            case "rediss://cache.example:6380" ->
                keep(RedisServer.start("redis-7.0", "user app on >secret ~* +@all -@dangerous"))
                        .url(LOGIN);
            case "redis://shop.example:6379" -> {
                RedisServer shop = keep(RedisServer.load("redis-7.0", files.get("dump.rdb"), EAGER));
                shop.call("DEL", "cart:1", "cart:2", "cart:3");
                yield shop.url();
            }
            case "redis://old.example:6379" -> {
                // Both clusters start at once, since a new one takes no writes for two seconds.
                RedisCluster old = cluster("redis-6.2", 3);
                cluster("valkey-9.1", 5);
                Run.of("load", files.get("dump.rdb"), old.awaitReady().url()).exits(0);
                yield old.url();
            }
            case "redis://new.example:6379" ->
                cluster("valkey-9.1", 5).awaitReady().url();
            default -> throw new AssertionError(address + " has no stand-in");
        };
    }

    private RedisCluster cluster(String name, int masterCount) {
        return clusters.computeIfAbsent(name, absent -> {
            RedisCluster cluster = RedisCluster.start(name, masterCount, EAGER);
            closers.add(cluster::close);
            return cluster;
        });
    }

    private RedisServer keep(RedisServer server) {
        closers.add(server::close);
        return server;
    }

    /** Stands for {@code redis-server --dir FOLDER --appendonly no}, which later clients then talk to. */
    void start(String program, List<String> arguments) {
        assertThat(String.join(" ", arguments)).matches("--dir \\w+ --appendonly no");
        String redis = page.fileName().equals("rollback.md") ? "redis-6.2" : "redis-7.0";
        local = keep(RedisServer.load(
                program.equals("valkey-server") ? "valkey-9.1" : redis,
                folder.resolve(arguments.get(1)).resolve("dump.rdb")));
    }

    /** The command line of the real {@code redis-cli}, on the local server's socket. */
    List<String> client(List<String> arguments, boolean isOnATerminal) throws IOException {
        assertThat(arguments).as("flags that could name a host").noneMatch(word -> word.matches("-(?!-pipe$).*"));
        if (local == null) {
            local = keep(RedisServer.load("redis-7.0", files.get("dump.rdb")));
        }
        List<String> command = new ArrayList<>(List.of(
                Servers.program("redis-cli").toString(),
                "-s",
                local.socket().toString(),
                isOnATerminal ? "--no-raw" : "--raw"));
        command.addAll(arguments);
        return command;
    }

    String asOnThePage(String printed) {
        String text = printed;
        for (Map.Entry<String, String> standIn : standIns.entrySet()) {
            text = text.replace(standIn.getValue().replace(LOGIN, ""), standIn.getKey());
        }
        return text;
    }

    @Override
    public void close() {
        closers.forEach(Runnable::run);
    }
}
