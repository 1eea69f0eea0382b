package io.rdbkit.benchmarks.race;

import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Conversion up and down, against servers that load and save, a checker, a copy and another reader. */
final class ConvertRace {
    private final Snapshots snapshots;
    private final Markdown table = new Markdown("Snapshot");

    ConvertRace(Snapshots snapshots) {
        this.snapshots = snapshots;
    }

    void run() throws IOException, InterruptedException {
        for (Snapshots.Shape shape : Snapshots.Shape.values()) {
            table.beginColumn(shape.label());
            race(snapshots.ziplists(shape));
        }
        table.print();
    }

    private void race(Path ziplists) throws IOException, InterruptedException {
        Path listpacks = snapshots.scratch("by-redis.rdb");
        Path upOutput = snapshots.scratch("up.rdb");
        Path downOutput = snapshots.scratch("down.rdb");
        Path spare = snapshots.scratch("out.rdb");
        String digest = saveWithListpacks(ziplists, listpacks);
        Heat heat = new Heat("");
        heat.add("redis", () -> Timing.serverLoading("redis-7.0", ziplists, true));
        heat.add("up", Timing.rdbkit("convert", ziplists, upOutput), upOutput);
        heat.add("valkey", () -> Timing.serverLoading("valkey-9.1", ziplists, true));
        heat.add("single", Timing.rdbkit("convert", ziplists, spare, "--threads", 1), spare);
        heat.add("copy", Timing.copy(ziplists, spare), spare);
        heat.add("checker", Timing.command(Servers.program("redis-check-rdb"), ziplists), null);
        heat.add("verify", Timing.rdbkit("verify", ziplists), null);
        heat.add("replicator", replicator(ziplists), null);
        heat.add("down", Timing.rdbkit("convert", listpacks, downOutput, "--to", "6.2"), downOutput);
        heat.run();
        check("redis-7.0", upOutput, digest);
        check("redis-6.2", downOutput, digest);

        Timing up = heat.median("up");
        table.put("Size", Markdown.megabytes(Files.size(ziplists)));
        table.put("Redis 7.0 load and `SAVE`", heat.median("redis").timeAndResident());
        table.put("Valkey 9.1 load and `SAVE`", heat.median("valkey").timeAndResident());
        table.put("**`convert` from 6.2 to 7.0**", up.timeAndResident());
        table.put("times as fast as Redis 7.0", heat.median("redis").over(up));
        table.put("times as fast as Valkey 9.1", heat.median("valkey").over(up));
        table.put(
                "times as fast as redis-replicator, reading only",
                heat.median("replicator").over(up));
        table.put("times as fast as on one thread", heat.median("single").over(up));
        table.put("times as long as a copy and fsync", up.over(heat.median("copy")));
        table.put("size beside the server's", sizeBeside(upOutput, listpacks));
        table.put("**`convert` from 7.0 to 6.2**", heat.median("down").timeAndResident());
        table.put("size beside the old server's", sizeBeside(downOutput, ziplists));
        table.put("**`verify`**", heat.median("verify").timeAndResident());
        table.put("times as fast as `redis-check-rdb`", heat.median("checker").over(heat.median("verify")));
        for (Path path : List.of(listpacks, upOutput, downOutput, spare)) {
            Snapshots.remove(path);
        }
    }

    private static String sizeBeside(Path output, Path serversOutput) throws IOException {
        return String.format(Locale.ROOT, "%+.1f%%", 100.0 * Files.size(output) / Files.size(serversOutput) - 100);
    }

    /** Returns the digest of the data. */
    private static String saveWithListpacks(Path input, Path output) {
        try (RedisServer server = RedisServer.load("redis-7.0", input, "sanitize-dump-payload no")) {
            server.save(output);
            return server.text("DEBUG", "DIGEST");
        }
    }

    private static List<String> replicator(Path input) {
        return Timing.command(
                ProcessHandle.current().info().command().orElse("java"),
                "-cp",
                System.getProperty("java.class.path"),
                ReplicatorReader.class.getName(),
                input);
    }

    private static void check(String serverName, Path output, String digest) {
        try (RedisServer server = RedisServer.load(serverName, output)) {
            if (!server.text("DEBUG", "DIGEST").equals(digest)) {
                throw new IllegalStateException(serverName + " finds other data in " + output);
            }
        }
    }
}
