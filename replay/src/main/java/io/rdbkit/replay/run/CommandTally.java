package io.rdbkit.replay.run;

import io.rdbkit.reader.commands.Command;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Counts commands by name and reason, with the place of the first of each kind. */
final class CommandTally {
    private static final int MAX_KINDS = 40;

    private record Kind(String name, String reason) {}

    private static final class Count {
        final String firstPlace;
        long count;

        Count(String firstPlace) {
            this.firstPlace = firstPlace;
        }
    }

    private final Map<Kind, Count> kinds = new LinkedHashMap<>();
    private long total;

    /** The reason may be empty. */
    void add(Command command, String reason) {
        total++;
        Kind kind = new Kind(command.name(), reason);
        if (kinds.size() < MAX_KINDS || kinds.containsKey(kind)) {
            kinds.computeIfAbsent(kind, unused -> new Count(command.place())).count++;
        }
    }

    long total() {
        return total;
    }

    List<String> names() {
        return kinds.keySet().stream().map(Kind::name).distinct().toList();
    }

    /** For each kind, text such as {@code 2 EVAL (a script), first at command 7, offset 120}. */
    List<String> describe() {
        List<String> lines = new ArrayList<>();
        kinds.forEach((kind, seen) -> lines.add(seen.count + " " + kind.name
                + (kind.reason.isEmpty() ? "" : " (" + kind.reason + ")")
                + (seen.count == 1 ? ", at " : ", first at ") + seen.firstPlace));
        long others =
                total - kinds.values().stream().mapToLong(seen -> seen.count).sum();
        if (others > 0) {
            lines.add(others + " of other kinds");
        }
        return lines;
    }
}
