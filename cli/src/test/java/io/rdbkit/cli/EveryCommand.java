package io.rdbkit.cli;

import io.rdbkit.fixtures.RdbBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A way to run each command on a snapshot, for tests that must hold for all of them. */
final class EveryCommand {
    /** IN is the snapshot, FOLDER the folder that holds it alone, and OUT a name that is free. */
    private static final List<String> USES = List.of(
            "convert IN OUT",
            "convert IN OUT --to redis-2.8",
            "info IN",
            "verify IN",
            "diff IN OTHER",
            "export IN --format jsonl -o OUT",
            "export IN --format csv -o OUT",
            "export IN --format keys -o OUT",
            "export IN --format resp -o OUT",
            "memory IN",
            "report IN -o OUT",
            "explain IN --key absent",
            "get IN k",
            "log IN --match k",
            "grep absent IN",
            "salvage IN OUT",
            "split IN OUT --by-db",
            "merge IN OTHER -o OUT",
            "batch FOLDER OUT");

    static final Set<String> WITHOUT_A_SNAPSHOT = Set.of("targets", "import", "load");

    private EveryCommand() {}

    static Set<String> names() {
        return Main.commandLine("").getSubcommands().keySet();
    }

    static List<String> uses() {
        Set<String> names = names();
        return USES.stream().filter(use -> names.contains(nameIn(use))).toList();
    }

    static String nameIn(String use) {
        return use.split(" ", -1)[0];
    }

    /** OTHER becomes a small sound snapshot beside the output. */
    static List<String> arguments(String use, Path input, Path output) throws IOException {
        Path other = output.resolveSibling("other.rdb");
        if (use.contains("OTHER")) {
            Files.write(
                    other,
                    RdbBuilder.redis(9).selectDb(0).key(0, "other").str("value").end());
        }
        Map<String, Path> paths = Map.of("IN", input, "FOLDER", input.getParent(), "OUT", output, "OTHER", other);
        return Arrays.stream(use.split(" ", -1))
                .map(word -> paths.containsKey(word) ? paths.get(word).toString() : word)
                .toList();
    }
}
