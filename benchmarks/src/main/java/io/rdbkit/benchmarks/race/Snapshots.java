package io.rdbkit.benchmarks.race;

import static java.util.Objects.requireNonNull;

import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Stream;

/** The benchmark snapshots, made by real servers with their default settings and kept for the next run. */
final class Snapshots {
    /** A kind of keyspace: the kinds of key that it takes in turn, and how many turns there are at scale 1. */
    enum Shape {
        MIXED("hhhzlssstb", 1_000_000),
        PACKED("hhhzl", 1_000_000),
        STRINGS("s", 1_000_000),
        TINY("c", 10_000_000);

        private final String mix;
        private final int steps;

        Shape(String mix, int steps) {
            this.mix = mix;
            this.steps = steps;
        }

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final int STEPS_FOR_EACH_SCRIPT = 10_000;

    private final Path folder;
    final double scale;

    Snapshots(Path folder, double scale) {
        this.folder = folder;
        this.scale = scale;
    }

    /** The keyspace as Redis 6.2 saves it. */
    Path ziplists(Shape shape) throws IOException {
        Path file = folder.resolve(shape.label() + "-" + scale + ".rdb");
        if (Files.notExists(file)) {
            try (RedisServer server = RedisServer.start("redis-6.2");
                    InputStream script = requireNonNull(Snapshots.class.getResourceAsStream("keyspace.lua"))) {
                byte[] code = script.readAllBytes();
                for (int first = 0; first < shape.steps * scale; first += STEPS_FOR_EACH_SCRIPT) {
                    server.call("EVAL", code, 0, first, first + STEPS_FOR_EACH_SCRIPT - 1, shape.mix);
                }
                Files.move(server.save(scratch("made.rdb")), file);
            }
        }
        return file;
    }

    /** One list of 40 million short jobs, as Redis 6.2 saves it. */
    Path queue() throws IOException {
        Path file = folder.resolve("queue-" + scale + ".rdb");
        if (Files.notExists(file)) {
            try (RedisServer server = RedisServer.start("redis-6.2")) {
                String script = "for id = ARGV[1] + 0, ARGV[1] + 99999 do"
                        + " redis.call('RPUSH', 'queue', 'job:' .. id .. ':mail:' .. (id * 7919) % 1000003) end";
                for (int first = 0; first < 40_000_000 * scale; first += 100_000) {
                    server.call("EVAL", script, 0, first);
                }
                Files.move(server.save(scratch("made.rdb")), file);
            }
        }
        return file;
    }

    /** A path for an output, with nothing there. */
    Path scratch(String name) throws IOException {
        Path path = folder.resolve(name);
        remove(path);
        return path;
    }

    static void remove(Path path) throws IOException {
        if (Files.exists(path)) {
            try (Stream<Path> tree = Files.walk(path)) {
                for (Path each : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(each);
                }
            }
        }
    }
}
