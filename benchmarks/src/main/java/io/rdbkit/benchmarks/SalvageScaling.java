package io.rdbkit.benchmarks;

import io.rdbkit.converter.Destination;
import io.rdbkit.fixtures.RdbBuilder;
import io.rdbkit.inspector.SalvageOptions;
import io.rdbkit.inspector.Salvager;
import io.rdbkit.reader.Source;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/** Times a salvage of a hundred keys followed by bytes that are made to slow its search, at each size in MiB. */
public final class SalvageScaling {
    private static final int NOT_A_TYPE = 0xEE;

    /** A salvage runs on the caller's thread, whose processor time does not depend on what else the machine does. */
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    /** Gives the n-th piece of a file of the given size. */
    private interface Filler {
        byte[] piece(int n, int size);
    }

    private SalvageScaling() {}

    private static Map<String, Filler> fillers() {
        Random random = new Random(1);
        Map<String, Filler> fillers = new LinkedHashMap<>();
        fillers.put("zeros", (n, size) -> new byte[4096]);
        fillers.put("noise", (n, size) -> {
            byte[] noise = new byte[4096];
            random.nextBytes(noise);
            return noise;
        });
        fillers.put(
                "strings that claim half the file",
                (n, size) -> key(0, n).len(size / 2).bytes());
        fillers.put(
                "sets that claim all that follows",
                (n, size) ->
                        new RdbBuilder().str(key(2, n).len(1 << 30).bytes()).bytes());
        fillers.put(
                "three keys, then a bad byte",
                (n, size) -> keys(3 * n, 3).u8(NOT_A_TYPE).bytes());
        fillers.put(
                "six keys, then a bad byte",
                (n, size) -> keys(6 * n, 6).u8(NOT_A_TYPE).bytes());
        fillers.put(
                "headers",
                (n, size) -> RdbBuilder.redis(10).raw(keys(n, 1).bytes()).bytes());
        return fillers;
    }

    private static RdbBuilder key(int type, int n) {
        return new RdbBuilder().key(type, "key:" + n % 100);
    }

    private static RdbBuilder keys(int first, int count) {
        RdbBuilder keys = new RdbBuilder();
        for (int n = first; n < first + count; n++) {
            keys.raw(key(0, n).str("value").bytes());
        }
        return keys;
    }

    public static void main(String[] sizes) throws IOException {
        for (Map.Entry<String, Filler> filler : fillers().entrySet()) {
            seconds(filler.getValue(), 1 << 20); // Warms up.
            System.out.printf("%-36s", filler.getKey());
            for (String size : sizes) {
                System.out.printf(Locale.ROOT, "%8.2f s", seconds(filler.getValue(), Integer.parseInt(size) << 20));
            }
            System.out.println();
        }
    }

    private static double seconds(Filler filler, int size) throws IOException {
        Path file = Files.createTempFile("rdbkit-", ".rdb");
        try {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
                out.write(RdbBuilder.redis(10)
                        .raw(keys(0, 100).bytes())
                        .u8(NOT_A_TYPE)
                        .bytes());
                for (int n = 0, written = 0; written < size; n++) {
                    byte[] piece = filler.piece(n, size);
                    out.write(piece);
                    written += piece.length;
                }
            }
            long start = THREADS.getCurrentThreadCpuTime();
            Salvager.salvage(
                            Source.of(file),
                            Destination.of(OutputStream.nullOutputStream(), "nowhere"),
                            SalvageOptions.defaults())
                    .close();
            return (THREADS.getCurrentThreadCpuTime() - start) / 1e9;
        } finally {
            Files.delete(file);
        }
    }
}
