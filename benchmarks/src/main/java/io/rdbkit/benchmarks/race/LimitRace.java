package io.rdbkit.benchmarks.race;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rdbkit.encodings.Lzf;
import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Every command on values far larger than a 64 MB heap. A failure stops the run. */
final class LimitRace {
    private static final String HEAP = "-Xmx64m";
    private static final int PIECE = 1_000_000;

    private interface Value {
        void writeTo(SnapshotFile file) throws IOException;
    }

    private final Snapshots snapshots;
    private final Markdown table = new Markdown("With " + HEAP);

    LimitRace(Snapshots snapshots) {
        this.snapshots = snapshots;
    }

    void run() throws IOException, InterruptedException {
        race("3 GB string", this::writeString);
        race("3 GB string in LZF", this::writeLzfString);
        race("List of 10,000 x 84 KB", this::writeList);
        race("Set of 50 million", this::writeSet);
        table.print();
    }

    private void race(String name, Value value) throws IOException, InterruptedException {
        Path folder = Files.createDirectory(snapshots.scratch("large"));
        Path in = folder.resolve("in.rdb");
        try (SnapshotFile file = new SnapshotFile(in)) {
            value.writeTo(file);
        }
        table.beginColumn(name);
        Path out = snapshots.scratch("out");
        time("convert", "convert", in, out);
        time("diff", "diff", in, out);
        time("convert --to 2.8", "convert", in, snapshots.scratch("out"), "--to", "2.8");
        for (String command : List.of("info", "verify", "memory")) {
            time(command, command, in);
        }
        time("explain --offset", "explain", in, "--offset", 20);
        time("report", "report", in, "-o", snapshots.scratch("out"));
        for (String format : List.of("keys", "csv", "resp", "jsonl")) {
            time(
                    "export --format " + format,
                    "export",
                    in,
                    "--format",
                    format,
                    "--allow-loss",
                    "all",
                    "-o",
                    snapshots.scratch("out"));
        }
        time("import", "import", out, snapshots.scratch("imported.rdb"));
        Snapshots.remove(snapshots.scratch("imported.rdb"));
        time("salvage", "salvage", in, snapshots.scratch("out"));
        time("split", "split", in, snapshots.scratch("out"), "--shards", 3);
        time("merge", "merge", in, Dumps.named("redis-6.2/basic").path(), "-o", snapshots.scratch("out"));
        time("batch", "batch", folder, snapshots.scratch("out"));
        Snapshots.remove(out);
        Snapshots.remove(folder);
    }

    private void time(String row, Object... arguments) throws IOException, InterruptedException {
        Timing timing = Timing.once(Timing.rdbkit(arguments), HEAP);
        table.put("`" + row + "`", timing.time() + ", " + timing.resident());
    }

    private long scaled(long count) {
        return Math.max(1, Math.round(count * snapshots.scale));
    }

    private static byte[] letters(int length, Random random) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) ('a' + random.nextInt(26));
        }
        return bytes;
    }

    private void writeString(SnapshotFile file) throws IOException {
        repeat(
                file,
                new RdbBuilder().key(0, "large").len(scaled(3000) * PIECE),
                letters(PIECE, new Random(1)),
                scaled(3000));
    }

    /** Pieces of LZF data that each stand alone can be laid end to end. */
    private void writeLzfString(SnapshotFile file) throws IOException {
        byte[] text = new String(letters(1000, new Random(2)), US_ASCII)
                .repeat(PIECE / 1000)
                .getBytes(US_ASCII);
        byte[] room = new byte[Lzf.maxCompressedLength(PIECE)];
        byte[] piece = Arrays.copyOf(room, new Lzf().compress(text, 0, PIECE, room, 0));
        long count = scaled(3000);
        repeat(
                file,
                new RdbBuilder()
                        .key(0, "large")
                        .u8(0xC3)
                        .len(count * piece.length)
                        .len(count * PIECE),
                piece,
                count);
    }

    private void writeList(SnapshotFile file) throws IOException {
        byte[] node = new RdbBuilder()
                .str(RdbBuilder.ziplist(letters(84_000, new Random(3))))
                .bytes();
        repeat(file, new RdbBuilder().key(14, "large").len(scaled(10_000)), node, scaled(10_000));
    }

    private void writeSet(SnapshotFile file) throws IOException {
        long count = scaled(50_000_000);
        file.write(new RdbBuilder().key(2, "large").len(count).bytes());
        for (long member = 0; member < count; member++) {
            byte[] text = (" member:" + member).getBytes(US_ASCII);
            text[0] = (byte) (text.length - 1);
            file.write(text);
        }
    }

    private static void repeat(SnapshotFile file, RdbBuilder head, byte[] piece, long count) throws IOException {
        file.write(head.bytes());
        for (long i = 0; i < count; i++) {
            file.write(piece);
        }
    }
}
