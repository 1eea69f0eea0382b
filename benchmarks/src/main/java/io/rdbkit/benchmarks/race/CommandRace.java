package io.rdbkit.benchmarks.race;

import static java.util.Objects.requireNonNull;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.fixtures.Servers;
import io.rdbkit.reader.RdbReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The other commands on the mixed snapshot, and conversion at other sizes. */
final class CommandRace {
    private static final int COPIES = 10;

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

    void runAtOtherSizes() throws IOException, InterruptedException {
        Path out = snapshots.scratch("out.rdb");
        Path tenfold = tenfold(snapshots.scratch("tenfold.rdb"));
        Markdown table = new Markdown("`convert`");
        Map<String, Path> inputs = new LinkedHashMap<>();
        inputs.put("A small file", Dumps.named("redis-6.2/basic").path());
        inputs.put("mixed", mixed);
        inputs.put("mixed in each of ten databases", tenfold);
        for (Map.Entry<String, Path> input : inputs.entrySet()) {
            Timing timing = Timing.median(Timing.rdbkit("convert", input.getValue(), out), out);
            table.beginColumn(input.getKey());
            table.put("Bytes", String.format(Locale.ROOT, "%,d", Files.size(input.getValue())));
            table.put("Time", timing.time());
            table.put("Resident", timing.resident());
        }
        table.print();
        Snapshots.remove(out);
        Snapshots.remove(tenfold);
    }

    private Path tenfold(Path path) throws IOException {
        long firstKey;
        try (RdbReader reader = RdbReader.open(mixed)) {
            reader.nextKey();
            firstKey = reader.offset();
        }
        long keyBytes = Files.size(mixed) - firstKey - SnapshotFile.END_SIZE;
        try (SnapshotFile file = new SnapshotFile(path)) {
            for (int database = 0; database < COPIES; database++) {
                file.write(new RdbBuilder().selectDb(database).bytes());
                try (InputStream in = Files.newInputStream(mixed)) {
                    in.skipNBytes(firstKey);
                    for (long left = keyBytes; left > 0; left -= 1 << 20) {
                        file.write(in.readNBytes((int) Math.min(left, 1 << 20)));
                    }
                }
            }
        }
        return path;
    }
}
