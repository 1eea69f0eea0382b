package io.rdbkit.benchmarks.race;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Conversion from and to compressed files, beside the compressors themselves on the same bytes and as many cores. */
final class CompressionRace {
    private final Snapshots snapshots;

    CompressionRace(Snapshots snapshots) {
        this.snapshots = snapshots;
    }

    void run() throws IOException, InterruptedException {
        Path mixed = snapshots.ziplists(Snapshots.Shape.MIXED);
        Path converted = snapshots.scratch("converted.rdb");
        Path input = snapshots.scratch("mixed.rdb.gz");
        Path gzip = snapshots.scratch("out.rdb.gz");
        Path zstd = snapshots.scratch("out.rdb.zst");
        Path plain = snapshots.scratch("out.rdb");
        Timing.once(Timing.rdbkit("convert", mixed, converted), "");
        Timing.once(filter("pigz -6", mixed, input), "");
        String zstdOnAllCores = "zstd -T" + Runtime.getRuntime().availableProcessors();

        Heat heat = new Heat("");
        heat.add("pigz -6", filter("pigz -6", converted, gzip), gzip);
        heat.add("convert to gzip", Timing.rdbkit("convert", mixed, gzip), gzip);
        heat.add("pigz -d", filter("pigz -d", input, plain), plain);
        heat.add("convert from gzip", Timing.rdbkit("convert", input, plain), plain);
        heat.add(zstdOnAllCores, filter(zstdOnAllCores, converted, zstd), zstd);
        heat.add("convert to zstd", Timing.rdbkit("convert", mixed, zstd), zstd);
        heat.run();

        Timing.once(
                Timing.command(
                        "sh",
                        "-c",
                        "pigz -dc \"$1\" | cmp - \"$0\" && zstd -dc \"$2\" | cmp - \"$0\" && cmp \"$3\" \"$0\"",
                        converted,
                        gzip,
                        zstd,
                        plain),
                "");
        heat.print(
                "On mixed",
                Map.of(
                        "pigz -d",
                        "pigz -d",
                        "convert from gzip",
                        "pigz -d",
                        zstdOnAllCores,
                        zstdOnAllCores,
                        "convert to zstd",
                        zstdOnAllCores));
        for (Path path : List.of(converted, input, gzip, zstd, plain)) {
            Snapshots.remove(path);
        }
    }

    /** Its output reaches the disk, as a conversion's does. */
    private static List<String> filter(String program, Path from, Path to) {
        return Timing.command("sh", "-c", program + " -c \"$0\" > \"$1\" && sync \"$1\"", from, to);
    }
}
