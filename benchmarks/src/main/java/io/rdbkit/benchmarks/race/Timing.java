package io.rdbkit.benchmarks.race;

import io.rdbkit.fixtures.Dumps;
import io.rdbkit.fixtures.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A whole process's wall time, and its peak resident memory as Linux reports it. */
record Timing(double seconds, long residentBytes) {
    static final int RUNS = Integer.getInteger("runs", 3);
    private static final int POLL_MILLIS = 10;

    /** A command line for the launcher that {@code benchmarks/run} has unpacked, or else for {@code ./rdbkit}. */
    static List<String> rdbkit(Object... arguments) {
        return command(Dumps.projectRoot().resolve(System.getProperty("rdbkit.launcher", "rdbkit")), arguments);
    }

    /** A copy that reaches the disk, as a conversion's output does. */
    static List<String> copy(Path from, Path to) {
        return command("sh", "-c", "cp --reflink=never \"$0\" \"$1\" && sync \"$1\"", from, to);
    }

    static List<String> command(Object program, Object... arguments) {
        return Stream.concat(Stream.of(program), Stream.of(arguments))
                .map(String::valueOf)
                .toList();
    }

    /** The median time, with the highest memory. */
    static Timing median(List<Timing> runs) {
        return new Timing(
                runs.stream().mapToDouble(Timing::seconds).sorted().toArray()[runs.size() / 2],
                runs.stream().mapToLong(Timing::residentBytes).max().orElseThrow());
    }

    /** A server's start on a snapshot, and perhaps its {@code SAVE}. It runs with its defaults, so without deep validation. */
    static Timing serverLoading(String name, Path input, boolean saves) throws IOException, InterruptedException {
        settle();
        long start = System.nanoTime();
        try (RedisServer server = RedisServer.load(name, input, "sanitize-dump-payload no")) {
            if (saves) {
                server.call("SAVE");
            }
            return new Timing((System.nanoTime() - start) / 1e9, peakResidentBytes(server.pid()));
        }
    }

    static void settle() throws IOException, InterruptedException {
        once(List.of("sync"), "");
    }

    /** One run, which must succeed. */
    static Timing once(List<String> command, String javaOptions) throws IOException, InterruptedException {
        Path log = Files.createTempFile("race-", ".log");
        try {
            ProcessBuilder builder = new ProcessBuilder(command)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(log.toFile());
            builder.environment().put("JAVA_OPTS", javaOptions);
            long start = System.nanoTime();
            Process process = builder.start();
            long resident = 0;
            while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                resident = Math.max(resident, peakResidentBytes(process.pid()));
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            if (process.exitValue() != 0) {
                throw new IOException(String.join(" ", command) + " exited with " + process.exitValue() + ": "
                        + Files.readString(log));
            }
            return new Timing(seconds, resident);
        } finally {
            Files.delete(log);
        }
    }

    /** Gives 0 once the process has ended. */
    static long peakResidentBytes(long pid) {
        try {
            String status = Files.readString(Path.of("/proc/" + pid + "/status"));
            int at = status.indexOf("VmHWM:");
            return at < 0
                    ? 0
                    : 1024
                            * Long.parseLong(status.substring(at + 6, status.indexOf("kB", at))
                                    .strip());
        } catch (IOException e) {
            return 0;
        }
    }

    String time() {
        return String.format(Locale.ROOT, seconds < 10 ? "%.2f s" : "%.1f s", seconds);
    }

    String resident() {
        return Markdown.megabytes(residentBytes);
    }

    String timeAndResident() {
        return time() + ", " + resident();
    }

    /** How many times as long this took as the other. */
    String over(Timing other) {
        double ratio = seconds / other.seconds;
        return String.format(Locale.ROOT, ratio < 3 ? "%.2f" : "%.1f", ratio);
    }
}
