package io.rdbkit.benchmarks.race;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs the benchmarks that are named, or all of them, and prints their tables as Markdown. */
public final class Race {
    private static final List<String> PARTS =
            List.of("convert", "payoff", "commands", "compression", "replay", "load", "scale", "limits");

    private Race() {}

    /** Takes a folder for the snapshots, a scale where 1 is full size, and the names of parts. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        List<String> parts = arguments.length > 2 ? List.of(arguments).subList(2, arguments.length) : PARTS;
        if (arguments.length < 2 || !PARTS.containsAll(parts)) {
            System.err.println(
                    "Usage: benchmarks/run [" + String.join("|", PARTS) + "]... or benchmarks/run jmh [OPTIONS]");
            System.exit(2);
        }
        Snapshots snapshots =
                new Snapshots(Files.createDirectories(Path.of(arguments[0])), Double.parseDouble(arguments[1]));
        System.out.println(Runtime.getRuntime().availableProcessors() + " cores, scale " + arguments[1]);
        for (String part : parts) {
            switch (part) {
                case "convert" -> new ConvertRace(snapshots).run();
                case "commands" -> new CommandRace(snapshots).run();
                case "payoff" -> new PayoffRace(snapshots).run();
                case "compression" -> new CompressionRace(snapshots).run();
                case "replay" -> new ReplayRace(snapshots).run();
                case "load" -> new LoadRace(snapshots).run();
                case "scale" -> new ScaleRace(snapshots).run();
                default -> new LimitRace(snapshots).run();
            }
        }
    }
}
