package io.rdbkit.benchmarks.race;

import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Turning a log into a snapshot: {@code convert --replay} against a server that loads the log and saves. */
final class ReplayRace {
    private static final int KEYS = 1_000_000;

    /** The server takes the file that it is given for a log, and so saves under another name. */
    private static final String[] LOADS_LOG = {
        "appendonly yes", "appendfilename dump.rdb", "dbfilename saved.rdb", "sanitize-dump-payload no"
    };

    private final Snapshots snapshots;
    private final Markdown table = new Markdown("From a log to a snapshot");

    ReplayRace(Snapshots snapshots) {
        this.snapshots = snapshots;
    }

    void run() throws IOException, InterruptedException {
        int keyCount = (int) (KEYS * snapshots.scale);
        Path log = Files.copy(snapshots.ziplists(Snapshots.Shape.MIXED), snapshots.scratch("log.aof"));
        Writes.append(log, keyCount, keyCount);
        race("mixed and a million writes", log);
        Writes.append(snapshots.scratch("log.aof"), 5L * keyCount, keyCount);
        race("Five million writes alone", log);
        Snapshots.remove(log);
        table.print();
    }

    private void race(String name, Path log) throws IOException, InterruptedException {
        Path out = snapshots.scratch("out.rdb");
        Heat heat = new Heat("");
        heat.add("redis", () -> loadAndSave(log));
        heat.add("replay", Timing.rdbkit("convert", log, out, "--replay"), out);
        heat.run();
        if (!digestOf(out).equals(digestOf(log, LOADS_LOG))) {
            throw new IllegalStateException("redis-7.0 finds other data in " + out + " than in the log");
        }
        table.beginColumn(name);
        table.put("Size", Markdown.megabytes(Files.size(log)));
        table.put("Redis 7.0 load and `SAVE`", heat.median("redis").timeAndResident());
        table.put("**`convert --replay`**", heat.median("replay").timeAndResident());
        table.put("times as fast as Redis 7.0", heat.median("redis").over(heat.median("replay")));
        Snapshots.remove(out);
    }

    private static Timing loadAndSave(Path log) throws IOException, InterruptedException {
        Timing.settle();
        long start = System.nanoTime();
        try (RedisServer server = RedisServer.load("redis-7.0", log, LOADS_LOG)) {
            server.call("SAVE");
            return new Timing((System.nanoTime() - start) / 1e9, Timing.peakResidentBytes(server.pid()));
        }
    }

    private static String digestOf(Path file, String... config) {
        try (RedisServer server = RedisServer.load("redis-7.0", file, config)) {
            return server.text("DEBUG", "DIGEST");
        }
    }
}
