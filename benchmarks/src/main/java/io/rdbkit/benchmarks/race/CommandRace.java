package io.rdbkit.benchmarks.race;

import static java.util.Objects.requireNonNull;

import io.rdbkit.fixtures.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The other commands on the mixed snapshot. */
final class CommandRace {

    private final Snapshots snapshots;
    private final Path mixed;

    CommandRace(Snapshots snapshots) throws IOException {
        this.snapshots = snapshots;
        mixed = snapshots.ziplists(Snapshots.Shape.MIXED);
    }

    void run() throws IOException, InterruptedException {
        Path converted = snapshots.scratch("converted.rdb");
        Path out = snapshots.scratch("out");
        Path shards = snapshots.scratch("shards");
        Path jsonl = snapshots.scratch("mixed.jsonl");
        Map<String, Timing> timings = new LinkedHashMap<>();
        timings.put("redis-check-rdb", Timing.median(Timing.command(Servers.program("redis-check-rdb"), mixed), null));
        timings.put("convert", Timing.median(Timing.rdbkit("convert", mixed, converted), converted));
        timings.put("info", Timing.median(Timing.rdbkit("info", mixed), null));
        timings.put("export --format jsonl", Timing.median(Timing.rdbkit("export", mixed, "-o", jsonl), jsonl));
        for (String format : List.of("resp", "csv")) {
            timings.put(
                    "export --format " + format,
                    Timing.median(Timing.rdbkit("export", mixed, "--format", format, "-o", out), out));
        }
        timings.put("import", Timing.median(Timing.rdbkit("import", jsonl, out), out));
        timings.put("memory", Timing.median(Timing.rdbkit("memory", mixed), null));
        timings.put("diff", Timing.median(Timing.rdbkit("diff", mixed, converted), null));
        timings.put("split --shards 3", Timing.median(Timing.rdbkit("split", mixed, shards, "--shards", 3), shards));
        // Merge gets parts that still have ziplists, so that it re-encodes what convert does.
        Timing.once(Timing.rdbkit("split", mixed, snapshots.scratch("shards"), "--shards", 3, "--to", "6.2"), "");
        List<String> merge = new ArrayList<>(Timing.rdbkit("merge", "-o", out));
        try (Stream<Path> parts = Files.list(shards)) {
            parts.map(Path::toString)
                    .filter(name -> name.endsWith(".rdb"))
                    .sorted()
                    .forEach(merge::add);
        }
        timings.put("merge", Timing.median(merge, out));
        Timing.once(Timing.rdbkit("diff", mixed, out), "");
        print(timings);
        for (Path path : List.of(converted, out, shards, jsonl)) {
            Snapshots.remove(path);
        }
    }

    private static void print(Map<String, Timing> timings) {
        Markdown table = new Markdown("On mixed");
        table.beginColumn("Time");
        timings.forEach((name, timing) -> table.put("`" + name + "`", timing.time()));
        table.beginColumn("Resident");
        timings.forEach((name, timing) -> table.put("`" + name + "`", timing.resident()));
        for (String peer : List.of("redis-check-rdb", "convert")) {
            table.beginColumn("Times as long as `" + peer + "`");
            timings.forEach(
                    (name, timing) -> table.put("`" + name + "`", timing.over(requireNonNull(timings.get(peer)))));
        }
        table.print();
    }
}
