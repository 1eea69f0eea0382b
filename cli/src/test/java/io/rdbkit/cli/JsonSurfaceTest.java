package io.rdbkit.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.rdbkit.fixtures.ApiListing;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.Logs;
import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the fields that each command's {@code --json} gives for a range of inputs against {@code api/json.txt}. */
@Tag("server")
class JsonSurfaceTest {
    private static final List<String> DUMPS = List.of(
            "redis-6.2/basic", "redis-6.2/lfu", "redis-7.4/field-ttl", "redis-7.4/cluster", "redis-8.8/vector-set");
    private static final List<String> MORE_USES = List.of(
            "convert IN OUT --to redis-2.8 --allow-loss all",
            "batch FOLDER OUT --to redis-2.8",
            "batch FOLDER OUT --to redis-2.8 --allow-loss all",
            "split IN OUT --shards 2 --db 0",
            "verify IN --all",
            "verify IN OTHER",
            "convert IN OUT --replay",
            "salvage IN --list",
            "memory IN --server 7.0 --server valkey-9 --since OTHER --max-key-size 1 --max-growth 1",
            "log IN",
            "grep . IN",
            "get IN base",
            "explain IN --offset 200");

    @TempDir
    Path folder;

    private final Set<String> lines = new TreeSet<>();

    @Test
    void everyReportIsAsListed() throws IOException {
        for (String dump : DUMPS) {
            runEveryCommand(Dumps.named(dump).bytes());
        }
        runEveryCommand(Arrays.copyOf(Dumps.named(DUMPS.get(0)).bytes(), 20_000));
        Path logs = Files.createDirectory(folder.resolve("logs"));
        String log = Logs.base() + Logs.of("#TS:1700000000", "SELECT 0", "SET k v", "SET k w");
        runEveryCommand(log.getBytes(ISO_8859_1));
        runEveryCommand(log.replace("SET", "\0\0\0").concat(Logs.of("DEL k")).getBytes(ISO_8859_1));
        for (String command : List.of("log", "grep w")) {
            add(
                    EveryCommand.nameIn(command),
                    Run.of(Stream.concat(
                                    Stream.of(command.split(" ", -1)),
                                    Stream.of(
                                            Logs.folder(
                                                    Files.createTempDirectory(logs, "log")
                                                            .resolve("appendonlydir"),
                                                    Logs.base(),
                                                    Logs.of("SET k w")),
                                            "--json"))
                            .toArray()));
        }
        byte[] oneByteChanged = Dumps.named(DUMPS.get(0)).bytes();
        oneByteChanged[20_000] ^= 1;
        runEveryCommand(oneByteChanged);
        try (RedisServer server = RedisServer.start("redis-6.2", "repl-diskless-sync-delay 0")) {
            Path dump = Dumps.named(DUMPS.get(2)).path();
            add("load", Run.of("load", dump, server.url(), "--json", "--allow-loss", "all", "--check"));
            add("load", Run.of("load", dump, server.url(), "--json", "--allow-loss", "all"));
        }
        byte[] text =
                Run.of("export", Dumps.named(DUMPS.get(2)).path()).output().toByteArray();
        add("import", Run.withInput(text, "import", "-", folder.resolve("new.rdb"), "--json"));
        add("import", Run.withInput(text, "import", "-", folder.resolve("old.rdb"), "--to", "6.2", "--json"));
        add("targets", Run.of("targets", "--json"));

        assertThat(lines.stream().map(EveryCommand::nameIn)).containsAll(EveryCommand.names());
        new ApiListing("json.txt").assertLists(lines);
    }

    private void runEveryCommand(byte[] snapshot) throws IOException {
        Path input = Files.write(Files.createTempDirectory(folder, "in").resolve("dump.rdb"), snapshot);
        for (String use :
                Stream.concat(EveryCommand.uses().stream(), MORE_USES.stream()).toList()) {
            Path output = Files.createTempDirectory(folder, "out").resolve("out");
            add(
                    EveryCommand.nameIn(use),
                    Run.of(EveryCommand.arguments(use + " --json", input, output)
                            .toArray()));
        }
    }

    /** A failure is the same object for every command. */
    private void add(String command, Run run) throws IOException {
        for (String field : ApiListing.fieldsOf(run.out())) {
            lines.add((field.startsWith(".error.") ? "(any)" : command) + " " + field);
        }
    }
}
