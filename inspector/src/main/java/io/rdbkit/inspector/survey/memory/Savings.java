package io.rdbkit.inspector.survey.memory;

import io.rdbkit.inspector.SettingsAdvice;
import io.rdbkit.inspector.survey.model.Directive;
import io.rdbkit.inspector.survey.model.KeyCost;
import io.rdbkit.inspector.survey.model.ServerModel;
import io.rdbkit.inspector.survey.model.Thresholds;
import io.rdbkit.inspector.survey.tally.Counter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What higher packing thresholds would save, and which of them are worth advising. */
final class Savings {
    /** Advice must save this share of all memory. */
    private static final double WORTHWHILE = 0.02;

    /** Packed values get slower as they grow, so the lowest thresholds that give this share of the saving win. */
    private static final double ENOUGH = 0.8;

    /** The keys that some thresholds would pack. Both figures are powers of two, or 0 if the present one will do. */
    private record Need(Thresholds thresholds, long entries, long length) {
        boolean isMetBy(Need other) {
            return thresholds == other.thresholds && entries <= other.entries && length <= other.length;
        }
    }

    private record Advice(
            @Override Map<String, Long> settings,
            @Override long keyCount,
            @Override long savedBytes) implements SettingsAdvice {}

    private static final Comparator<Need> LOWEST_FIRST = Comparator.<Need>comparingLong(
                    need -> Math.max(1, need.entries) * Math.max(1, need.length))
            .thenComparingLong(Need::entries);

    private final Map<Need, Counter> needs = new HashMap<>();

    void add(KeyCost.@Nullable Packable key) {
        if (key != null) {
            Need need = new Need(key.thresholds(), roundUp(key.entryCount()), roundUp(key.length()));
            needs.computeIfAbsent(need, unused -> new Counter()).add(false, key.savedBytes());
        }
    }

    private static long roundUp(long number) {
        return number <= 1 ? number : Long.highestOneBit(number - 1) << 1;
    }

    void addAll(Savings other) {
        other.needs.forEach((need, keys) ->
                needs.computeIfAbsent(need, unused -> new Counter()).add(keys));
    }

    /** At most one piece of advice for each pair of thresholds, the largest saving first. */
    List<SettingsAdvice> advise(ServerModel server, long usedMemoryBytes) {
        List<SettingsAdvice> advice = new ArrayList<>();
        for (Thresholds thresholds : Thresholds.values()) {
            List<Need> choices = choices(thresholds);
            long most = choices.stream()
                    .mapToLong(choice -> packedBy(choice).byteCount())
                    .max()
                    .orElse(0);
            double least = Math.max(ENOUGH * (double) most, WORTHWHILE * (double) usedMemoryBytes);
            choices.stream()
                    .filter(choice -> (double) packedBy(choice).byteCount() >= least)
                    .min(LOWEST_FIRST)
                    .ifPresent(choice -> advice.add(describe(choice, server)));
        }
        advice.sort(Comparator.comparingLong(SettingsAdvice::savedBytes).reversed());
        return List.copyOf(advice);
    }

    /** Each number of entries that some key needs, with each length that some key needs. */
    private List<Need> choices(Thresholds thresholds) {
        List<Need> own = needs.keySet().stream()
                .filter(need -> need.thresholds == thresholds)
                .toList();
        return own.stream()
                .flatMap(one -> own.stream().map(other -> new Need(thresholds, one.entries, other.length)))
                .distinct()
                .toList();
    }

    private Counter packedBy(Need choice) {
        Counter sum = new Counter();
        needs.forEach((need, keys) -> sum.add(need.isMetBy(choice) ? keys : new Counter()));
        return sum;
    }

    private Advice describe(Need choice, ServerModel server) {
        Map<String, Long> settings = new TreeMap<>();
        Directive length = choice.thresholds.length();
        if (choice.entries > 0) {
            settings.put(choice.thresholds.entries().labelFor(server), choice.entries);
        }
        if (choice.length > 0 && length != null) {
            settings.put(length.labelFor(server), choice.length);
        }
        Counter keys = packedBy(choice);
        return new Advice(Collections.unmodifiableMap(settings), keys.keyCount(), keys.byteCount());
    }
}
