package io.rdbkit.benchmarks.race;

import io.rdbkit.fixtures.RedisServer;
import io.rdbkit.fixtures.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Conversion up and down, against a server that loads and saves, a checker, a copy and another reader. */
final class ConvertRace {
    /** Each contestant once. They take turns, so that a shared machine's slow minutes fall on all of them. */
    private record Round(
            Timing redis,
            Timing up,
            Timing single,
            Timing copy,
            Timing checker,
            Timing verify,
            Timing redisAgain,
            Timing down) {}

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
        List<Round> rounds = new ArrayList<>();
        while (rounds.size() < Timing.RUNS) {
            rounds.add(new Round(
                    loadAndSave(ziplists),
                    Timing.settled(Timing.rdbkit("convert", ziplists, upOutput), upOutput),
                    Timing.settled(Timing.rdbkit("convert", ziplists, spare, "--threads", 1), spare),
                    Timing.settled(Timing.copy(ziplists, spare), spare),
                    Timing.settled(Timing.command(Servers.program("redis-check-rdb"), ziplists), null),
                    Timing.settled(Timing.rdbkit("verify", ziplists), null),
                    // No server goes down a version, so the nearest peer is again a load and a save of the same file.
                    loadAndSave(listpacks),
                    Timing.settled(Timing.rdbkit("convert", listpacks, downOutput, "--to", "6.2"), downOutput)));
        }
        Timing replicator = readWithReplicator(ziplists);
        check("redis-7.0", upOutput, digest);
        check("redis-6.2", downOutput, digest);

        Round median = median(rounds);
        table.put("Size", Markdown.megabytes(Files.size(ziplists)));
        table.put("Redis 7.0 load and `SAVE`", median.redis.time() + ", " + median.redis.resident());
        table.put("`redis-check-rdb`", median.checker.time());
        table.put("Copy and fsync", median.copy.time());
        table.put("redis-replicator, reading only", replicator.time());
        table.put("**`convert` from 6.2 to 7.0**", median.up.time() + ", " + median.up.resident());
        compare("up", median.up, median.redis, median.copy, upOutput, listpacks);
        table.put("up: times as fast as redis-replicator", replicator.over(median.up));
        table.put("up: times as fast as on one thread", median.single.over(median.up));
        table.put("**`verify`**", median.verify.time() + ", " + median.verify.resident());
        table.put("times as fast as `redis-check-rdb`", median.checker.over(median.verify));
        table.put("Redis 7.0 load and `SAVE` of its own file", median.redisAgain.time());
        table.put("**`convert` from 7.0 to 6.2**", median.down.time() + ", " + median.down.resident());
        compare("down", median.down, median.redisAgain, median.copy, downOutput, ziplists);
        for (Path path : List.of(listpacks, upOutput, downOutput, spare)) {
            Snapshots.remove(path);
        }
    }

    private static Round median(List<Round> rounds) {
        Function<Function<Round, Timing>, Timing> of =
                contestant -> Timing.median(rounds.stream().map(contestant).toList());
        return new Round(
                of.apply(Round::redis),
                of.apply(Round::up),
                of.apply(Round::single),
                of.apply(Round::copy),
                of.apply(Round::checker),
                of.apply(Round::verify),
                of.apply(Round::redisAgain),
                of.apply(Round::down));
    }

    private void compare(String direction, Timing ours, Timing redis, Timing copy, Path output, Path serversOutput)
            throws IOException {
        table.put(direction + ": times as fast as Redis", redis.over(ours));
        table.put(direction + ": times as long as the copy", ours.over(copy));
        table.put(
                direction + ": size beside the server's",
                String.format(Locale.ROOT, "%+.1f%%", 100.0 * Files.size(output) / Files.size(serversOutput) - 100));
    }

    /** Times Redis with its defaults, so without deep validation. */
    private static Timing loadAndSave(Path input) throws IOException, InterruptedException {
        Timing.settle();
        long start = System.nanoTime();
        try (RedisServer server = RedisServer.load("redis-7.0", input, "sanitize-dump-payload no")) {
            server.call("SAVE");
            return new Timing((System.nanoTime() - start) / 1e9, Timing.peakResidentBytes(server.pid()));
        }
    }

    /** Returns the digest of the data. */
    private static String saveWithListpacks(Path input, Path output) {
        try (RedisServer server = RedisServer.load("redis-7.0", input, "sanitize-dump-payload no")) {
            server.save(output);
            return server.text("DEBUG", "DIGEST");
        }
    }

    private static Timing readWithReplicator(Path input) throws IOException, InterruptedException {
        return Timing.settled(
                Timing.command(
                        ProcessHandle.current().info().command().orElse("java"),
                        "-cp",
                        System.getProperty("java.class.path"),
                        ReplicatorReader.class.getName(),
                        input),
                null);
    }

    private static void check(String serverName, Path output, String digest) {
        try (RedisServer server = RedisServer.load(serverName, output)) {
            if (!server.text("DEBUG", "DIGEST").equals(digest)) {
                throw new IllegalStateException(serverName + " finds other data in " + output);
            }
        }
    }
}
