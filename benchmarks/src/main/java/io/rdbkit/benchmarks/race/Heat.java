package io.rdbkit.benchmarks.race;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Contestants that take turns, so that a shared machine's slow minutes fall on all of them alike. */
final class Heat {
    /** One run. */
    interface Contestant {
        Timing run() throws IOException, InterruptedException;
    }

    private final Map<String, Contestant> contestants = new LinkedHashMap<>();
    private final Map<String, Timing> medians = new HashMap<>();
    private final String javaOptions;

    Heat(String javaOptions) {
        this.javaOptions = javaOptions;
    }

    /** Contestants run in the order in which they were added, so one may use the output of an earlier one. */
    void add(String name, Contestant contestant) {
        contestants.put(name, contestant);
    }

    /** Adds a process that starts without its output, and with nothing waiting to be written to disk. */
    void add(String name, List<String> command, @Nullable Path output) {
        add(name, () -> {
            if (output != null) {
                Snapshots.remove(output);
            }
            Timing.settle();
            return Timing.once(command, javaOptions);
        });
    }

    void run() throws IOException, InterruptedException {
        Map<String, List<Timing>> runs = new HashMap<>();
        for (int round = 0; round < Timing.RUNS; round++) {
            for (Map.Entry<String, Contestant> contestant : contestants.entrySet()) {
                runs.computeIfAbsent(contestant.getKey(), name -> new ArrayList<>())
                        .add(contestant.getValue().run());
            }
        }
        runs.forEach((name, timings) -> medians.put(name, Timing.median(timings)));
    }

    Timing median(String name) {
        return requireNonNull(medians.get(name));
    }

    /** Prints the time and memory of each, and how many times as long it took as its peer, or as the first. */
    void print(String corner, Map<String, String> peers) {
        Markdown table = new Markdown(corner);
        String first = contestants.keySet().iterator().next();
        table.beginColumn("Time");
        contestants
                .keySet()
                .forEach(name -> table.put("`" + name + "`", median(name).time()));
        table.beginColumn("Resident");
        contestants
                .keySet()
                .forEach(name -> table.put("`" + name + "`", median(name).resident()));
        table.beginColumn("Times as long as");
        for (String name : contestants.keySet()) {
            String peer = peers.getOrDefault(name, first);
            table.put("`" + name + "`", peer.equals(name) ? "" : median(name).over(median(peer)) + " × `" + peer + "`");
        }
        table.print();
    }
}
