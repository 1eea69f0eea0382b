package io.rdbkit.benchmarks.race;

import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Conversion up and down, against a server that loads and saves, a checker, a copy and another reader. */
final class ConvertRace {
    private record Saved(Timing timing, String digest) {}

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
        Path out = snapshots.scratch("out.rdb");
        table.put("Size", Markdown.megabytes(Files.size(ziplists)));
        Saved redis = loadAndSave(ziplists, listpacks);
        Timing checker = Timing.median(Timing.command(Servers.program("redis-check-rdb"), ziplists), null);
        Timing copy = Timing.median(Timing.copy(ziplists, out), out);
        Timing replicator = Timing.once(
                Timing.command(
                        ProcessHandle.current().info().command().orElse("java"),
                        "-cp",
                        System.getProperty("java.class.path"),
                        ReplicatorReader.class.getName(),
                        ziplists),
                "");
        table.put("Redis 7.0 load and `SAVE`", redis.timing.time() + ", " + redis.timing.resident());
        table.put("`redis-check-rdb`", checker.time());
        table.put("Copy and fsync", copy.time());
        table.put("redis-replicator, reading only", replicator.time());

        Timing single = Timing.median(Timing.rdbkit("convert", ziplists, out, "--threads", 1), out);
        Timing up = Timing.median(Timing.rdbkit("convert", ziplists, out), out);
        table.put("**`convert` from 6.2 to 7.0**", up.time() + ", " + up.resident());
        compare("up", up, redis.timing, copy, out, listpacks);
        table.put("up: times as fast as redis-replicator", replicator.over(up));
        table.put("up: times as fast as on one thread", single.over(up));
        check("redis-7.0", out, redis.digest);

        Timing verify = Timing.median(Timing.rdbkit("verify", ziplists), null);
        table.put("**`verify`**", verify.time() + ", " + verify.resident());
        table.put("times as fast as `redis-check-rdb`", checker.over(verify));

        // No server goes down a version, so the nearest peer is again a load and a save of the same file.
        Timing redisAgain = loadAndSave(listpacks, null).timing;
        Timing down = Timing.median(Timing.rdbkit("convert", listpacks, out, "--to", "6.2"), out);
        table.put("Redis 7.0 load and `SAVE` of its own file", redisAgain.time());
        table.put("**`convert` from 7.0 to 6.2**", down.time() + ", " + down.resident());
        compare("down", down, redisAgain, copy, out, ziplists);
        check("redis-6.2", out, redis.digest);
        Snapshots.remove(out);
        Snapshots.remove(listpacks);
    }

    private void compare(String direction, Timing ours, Timing redis, Timing copy, Path output, Path serversOutput)
            throws IOException {
        table.put(direction + ": times as fast as Redis", redis.over(ours));
        table.put(direction + ": times as long as the copy", ours.over(copy));
        table.put(
                direction + ": size beside the server's",
                String.format(Locale.ROOT, "%+.1f%%", 100.0 * Files.size(output) / Files.size(serversOutput) - 100));
    }

    /** Times Redis with its defaults, so without deep validation. What is asked of it afterwards is not timed. */
    private static Saved loadAndSave(Path input, @Nullable Path keepAs) throws IOException, InterruptedException {
        Timing.settle();
        long start = System.nanoTime();
        try (RedisServer server = RedisServer.load("redis-7.0", input, "sanitize-dump-payload no")) {
            server.call("SAVE");
            Timing timing = new Timing((System.nanoTime() - start) / 1e9, Timing.peakResidentBytes(server.pid()));
            if (keepAs == null) {
                return new Saved(timing, "");
            }
            Files.copy(server.socket().resolveSibling("dump.rdb"), keepAs);
            return new Saved(timing, server.text("DEBUG", "DIGEST"));
        }
    }

    private static void check(String serverName, Path output, String digest) {
        try (RedisServer server = RedisServer.load(serverName, output)) {
            if (!server.text("DEBUG", "DIGEST").equals(digest)) {
                throw new IllegalStateException(serverName + " finds other data in " + output);
            }
        }
    }
}
