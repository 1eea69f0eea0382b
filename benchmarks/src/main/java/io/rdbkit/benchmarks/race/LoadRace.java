package io.rdbkit.benchmarks.race;

import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.nio.file.Path;

/** Loading the mixed snapshot into a running Redis 7.0, against that server starting on the converted file. */
final class LoadRace {
    private static final String SERVER = "redis-7.0";

    /** The server's own default, where the tests' servers validate deeply. */
    private static final String NO_DEEP_VALIDATION = "sanitize-dump-payload no";

    private final Snapshots snapshots;

    LoadRace(Snapshots snapshots) {
        this.snapshots = snapshots;
    }

    void run() throws IOException, InterruptedException {
        Path mixed = snapshots.ziplists(Snapshots.Shape.MIXED);
        Path converted = snapshots.scratch("converted.rdb");
        Timing.once(Timing.rdbkit("convert", mixed, converted), "");
        String digest;
        try (RedisServer server = RedisServer.load(SERVER, converted, NO_DEEP_VALIDATION)) {
            digest = server.text("DEBUG", "DIGEST");
        }
        Heat heat = new Heat("");
        heat.add("start", () -> Timing.serverLoading(SERVER, converted, false));
        heat.add("load", () -> load(mixed, digest));
        heat.run();
        Snapshots.remove(converted);
        print(heat.median("start"), heat.median("load"));
    }

    private static Timing load(Path input, String digest) throws IOException, InterruptedException {
        Timing.settle();
        try (RedisServer server = RedisServer.start(SERVER, NO_DEEP_VALIDATION)) {
            Timing timing = Timing.once(Timing.rdbkit("load", input, server.url()), "-Xmx64m");
            if (!server.text("DEBUG", "DIGEST").equals(digest)) {
                throw new IllegalStateException("the loaded server holds other data than the converted file");
            }
            return timing;
        }
    }

    private static void print(Timing start, Timing load) {
        Markdown table = new Markdown("Into Redis 7.0");
        table.beginColumn("mixed");
        table.put("The server starting on the converted file", start.time());
        table.put("**`load`** of the original, with `-Xmx64m`", load.time() + ", " + load.resident());
        table.put("times as long as the server", load.over(start));
        table.print();
    }
}
