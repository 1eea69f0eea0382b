package io.rdbkit.benchmarks.race;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** How much sooner each server is ready on a converted snapshot than on the original, whose ziplists it must convert. */
final class PayoffRace {
    private static final List<String> SERVERS = List.of("redis-7.0", "redis-8.8", "valkey-9.1");

    private final Snapshots snapshots;

    PayoffRace(Snapshots snapshots) {
        this.snapshots = snapshots;
    }

    void run() throws IOException, InterruptedException {
        Markdown table = new Markdown("Load, original and converted");
        for (Snapshots.Shape shape : List.of(Snapshots.Shape.MIXED, Snapshots.Shape.PACKED)) {
            Path original = snapshots.ziplists(shape);
            Path converted = snapshots.scratch("converted.rdb");
            Timing.once(Timing.rdbkit("convert", original, converted), "");
            Heat heat = new Heat("");
            for (String server : SERVERS) {
                heat.add(server + " original", () -> Timing.serverLoading(server, original, false));
                heat.add(server, () -> Timing.serverLoading(server, converted, false));
            }
            heat.run();
            table.beginColumn(shape.label());
            for (String server : SERVERS) {
                Timing before = heat.median(server + " original");
                Timing after = heat.median(server);
                table.put(server, before.time() + ", " + after.time() + ": " + before.over(after) + " times as fast");
            }
            Snapshots.remove(converted);
        }
        table.print();
    }
}
