package io.rdbkit.benchmarks.race;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
        add("convert", converted, "convert", mixed, converted);
        add("convert --check", out, "convert", mixed, out, "--check");
        add("convert --rename", out, "convert", mixed, out, "--rename", "user:=member:");
        add("convert --mask-field", out, "convert", mixed, out, "--mask-field", "*_1");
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
        add("salvage --list", null, "salvage", "--list", mixed);
        add("salvage, one byte changed", out, "salvage", damaged, out);
        add("split --shards 3", out, "split", mixed, out, "--shards", 3);
        heat.add("merge", mergeOfShards(shards, out), out);
        heat.run();

        Timing.once(Timing.rdbkit("diff", mixed, out), "");
        heat.print("On mixed", Map.of());
        for (Path path : List.of(converted, out, shards, jsonl, damaged)) {
            Snapshots.remove(path);
        }
    }

    private void add(String name, @Nullable Path output, Object... arguments) {
        heat.add(name, Timing.rdbkit(arguments), output);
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
