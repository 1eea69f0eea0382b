package io.rdbkit.benchmarks.race;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.reader.RdbReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Conversion of a small file, which is all start-up, of one huge list, and of large files, where the start no longer counts. */
final class ScaleRace {
    private static final int COPIES = 10;

    private final Snapshots snapshots;
    private final Markdown table = new Markdown("`convert`");

    ScaleRace(Snapshots snapshots) {
        this.snapshots = snapshots;
    }

    void run() throws IOException, InterruptedException {
        race("A small file", Dumps.named("redis-6.2/basic").path());
        race("One queue", snapshots.queue());
        for (Snapshots.Shape shape : List.of(Snapshots.Shape.MIXED, Snapshots.Shape.STRINGS)) {
            Path tenfold = tenfold(snapshots.ziplists(shape), snapshots.scratch("tenfold.rdb"));
            race(shape.label() + " in each of ten databases", tenfold);
            Snapshots.remove(tenfold);
        }
        table.print();
    }

    private void race(String name, Path input) throws IOException, InterruptedException {
        Path out = snapshots.scratch("out.rdb");
        Heat heat = new Heat("");
        heat.add("copy", Timing.copy(input, out), out);
        heat.add("single", Timing.rdbkit("convert", input, out, "--threads", 1), out);
        heat.add("convert", Timing.rdbkit("convert", input, out), out);
        heat.run();
        Timing timing = heat.median("convert");
        table.beginColumn(name);
        table.put("Bytes", String.format(Locale.ROOT, "%,d", Files.size(input)));
        table.put("Time", timing.time());
        table.put("Resident", timing.resident());
        table.put("Times as long as the copy", timing.over(heat.median("copy")));
        table.put("Times as fast as on one thread", heat.median("single").over(timing));
        Snapshots.remove(out);
    }

    private static Path tenfold(Path source, Path path) throws IOException {
        long firstKey;
        try (RdbReader reader = RdbReader.open(source)) {
            reader.nextKey();
            firstKey = reader.offset();
        }
        long keyBytes = Files.size(source) - firstKey - SnapshotFile.END_SIZE;
        try (SnapshotFile file = new SnapshotFile(path)) {
            for (int database = 0; database < COPIES; database++) {
                file.write(new RdbBuilder().selectDb(database).bytes());
                try (InputStream in = Files.newInputStream(source)) {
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
