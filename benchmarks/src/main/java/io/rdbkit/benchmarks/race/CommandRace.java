package io.rdbkit.benchmarks.race;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The other commands on the mixed snapshot, in a heap of 64 MiB. */
final class CommandRace {
    private final Snapshots snapshots;
    private final Path mixed;
    private final Heat heat = new Heat("-Xmx64m");

    CommandRace(Snapshots snapshots) throws IOException {
        this.snapshots = snapshots;
        mixed = snapshots.ziplists(Snapshots.Shape.MIXED);
    }

    void run() throws IOException, InterruptedException {
        Path converted = snapshots.scratch("converted.rdb");
        Path out = snapshots.scratch("out");
        Path shards = snapshots.scratch("shards");
        Path jsonl = snapshots.scratch("mixed.jsonl");
        Path damaged = withOneByteChanged(snapshots.scratch("damaged.rdb"));
        Path image = afterNoise(snapshots.scratch("disk.img"));
        add("convert", converted, "convert", mixed, converted);
        add("convert --check", out, "convert", mixed, out, "--check");
        add("convert --rename", out, "convert", mixed, out, "--rename", "user:=member:");
        add("convert --mask-field", out, "convert", mixed, out, "--mask-field", "berlin_2");
        add("info", null, "info", mixed);
        add("memory", null, "memory", mixed);
        add("diff", null, "diff", mixed, converted);
        add("get", null, "get", mixed, "user:10");
        // Some keys have this name, and many have text that starts alike.
        add("grep -F", null, "grep", "-F", "player:123456", mixed);
        add("export --format jsonl", jsonl, "export", mixed, "-o", jsonl);
        add("export --format resp", out, "export", mixed, "--format", "resp", "-o", out);
        add("export --format csv", out, "export", mixed, "--format", "csv", "-o", out);
        add("import", out, "import", jsonl, out);
        add("salvage --list, after 1 GB of noise", null, "salvage", "--list", image);
        add("salvage, one byte changed", out, "salvage", damaged, out);
        add("split --shards 3", out, "split", mixed, out, "--shards", 3);
        heat.add("merge", mergeOfShards(shards, out), out);
        heat.run();

        Timing.once(Timing.rdbkit("diff", mixed, out), "");
        heat.print("On mixed", Map.of());
        for (Path path : List.of(converted, out, shards, jsonl, damaged, image)) {
            Snapshots.remove(path);
        }
    }

    private void add(String name, @Nullable Path output, Object... arguments) {
        heat.add(name, Timing.rdbkit(arguments), output);
    }

    private Path afterNoise(Path image) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        byte[] noise = new byte[1_000_000];
        try (OutputStream out = Files.newOutputStream(image)) {
            for (int megabytes = 0; megabytes < 1000 * snapshots.scale; megabytes++) {
                random.nextBytes(noise);
                out.write(noise);
            }
            Files.copy(mixed, out);
        }
        return image;
    }

    private Path withOneByteChanged(Path copy) throws IOException {
        try (RandomAccessFile file =
                new RandomAccessFile(Files.copy(mixed, copy).toFile(), "rw")) {
            file.seek(file.length() / 2);
            int original = file.read();
            file.seek(file.length() / 2);
            file.write(original ^ 0x55);
        }
        return copy;
    }

    /** The parts still have ziplists, so that the merge re-encodes what a conversion does. */
    private List<String> mergeOfShards(Path shards, Path out) throws IOException, InterruptedException {
        Timing.once(Timing.rdbkit("split", mixed, shards, "--shards", 3, "--to", "6.2"), "");
        List<String> merge = new ArrayList<>(Timing.rdbkit("merge", "-o", out));
        try (Stream<Path> parts = Files.list(shards)) {
            parts.map(Path::toString)
                    .filter(name -> name.endsWith(".rdb"))
                    .sorted()
                    .forEach(merge::add);
        }
        return merge;
    }
}
