package io.rdbkit.converter.target;

import io.rdbkit.converter.Target;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Counts a log's commands by their names and by the features that they use, so that any target can be judged. */
public final class CommandNeeds {
    /** A hostile log can have any number of names. Those that no server has are counted together past this many. */
    private static final int MAX_NAMES = 500;

    private static final String FURTHER_NAMES = "further names";

    /**
     * What a target lacks.
     *
     * @param commands the commands on which it exits, with their counts
     * @param options the ways of calling its own commands that it skips or misreads, with their counts
     * @param commandCount how many of the log's commands have any of these
     */
    public record Lacks(SortedMap<String, Long> commands, SortedMap<String, Long> options, long commandCount) {}

    private static final class Calls {
        final List<CommandFeature> features;
        long count;

        /** A key has a bit for each of the features that those calls use. */
        final Map<Long, long[]> countsByFeatures = new HashMap<>();

        Calls(String name) {
            features = CommandFeatures.of(name);
        }
    }

    private final Map<String, Calls> byName = new HashMap<>();

    public CommandNeeds() {}

    public void add(Command command) throws IOException {
        Calls calls = byName.get(command.name());
        if (calls == null) {
            boolean hasRoom = byName.size() < MAX_NAMES || CommandTable.find(command.name()) != null;
            calls = byName.computeIfAbsent(hasRoom ? command.name() : FURTHER_NAMES, Calls::new);
        }
        calls.count++;
        long used = 0;
        try {
            for (int i = 0; i < calls.features.size(); i++) {
                used |= calls.features.get(i).isUsedBy().test(command) ? 1L << i : 0;
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        if (used != 0) {
            calls.countsByFeatures.computeIfAbsent(used, unused -> new long[1])[0]++;
        }
    }

    public SortedMap<String, Long> countsByName() {
        SortedMap<String, Long> counts = new TreeMap<>();
        byName.forEach((name, calls) -> counts.put(name, calls.count));
        return counts;
    }

    /** The commands that seem to be modules', with their counts. Only the user knows whether a server has those. */
    public SortedMap<String, Long> ofModules() {
        SortedMap<String, Long> counts = countsByName();
        counts.keySet().removeIf(name -> !CommandTable.isModuleName(name));
        return counts;
    }

    public Lacks lackedBy(Target target) {
        SortedMap<String, Long> commands = new TreeMap<>();
        SortedMap<String, Long> options = new TreeMap<>();
        long commandCount = 0;
        for (Map.Entry<String, Calls> entry : byName.entrySet()) {
            String name = entry.getKey();
            boolean isUnknown = CommandTable.find(name) == null && !CommandTable.isModuleName(name);
            if (isUnknown || CommandFeatures.lacksCommand(target, name)) {
                commands.put(name, entry.getValue().count);
                commandCount += entry.getValue().count;
            } else {
                commandCount += addLackedOptions(entry.getValue(), target, options);
            }
        }
        return new Lacks(commands, options, commandCount);
    }

    /** Returns how many calls have an option that the target lacks. */
    private static long addLackedOptions(Calls calls, Target target, Map<String, Long> options) {
        long callCount = 0;
        for (Map.Entry<Long, long[]> alike : calls.countsByFeatures.entrySet()) {
            boolean isLacked = false;
            for (int i = 0; i < calls.features.size(); i++) {
                CommandFeature feature = calls.features.get(i);
                if ((alike.getKey() & (1L << i)) != 0 && !feature.isIn().test(target)) {
                    options.merge(feature.label(), alike.getValue()[0], Long::sum);
                    isLacked = true;
                }
            }
            callCount += isLacked ? alike.getValue()[0] : 0;
        }
        return callCount;
    }
}
