package io.rdbkit.inspector.check.diff;

import io.rdbkit.inspector.Difference;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** What changed within one value: how many items, and the first few, known by their numbers until they are worded. */
final class InnerChanges {
    static final long ABSENT = Long.MAX_VALUE;
    private static final int MAX_SAMPLES = 10;

    /** An item's number in each of the two records. */
    private record Sample(long before, long after) {}

    /** An item in words. */
    record Label(String name, String content) {}

    /** One of the two records, and the labels of its items that are samples. */
    record Half(long offset, Map<Long, Label> labels) {}

    final Half before;
    final Half after;
    final int generation;
    long count;
    private final TreeSet<Sample> samples =
            new TreeSet<>(Comparator.comparingLong(Sample::before).thenComparingLong(Sample::after));

    InnerChanges(RecordSummary first, RecordSummary second) {
        before = new Half(first.offset(), new HashMap<>());
        after = new Half(second.offset(), new HashMap<>());
        generation = Math.min(first.generation(), second.generation());
    }

    Half half(boolean isAfter) {
        return isAfter ? after : before;
    }

    void add(long numberBefore, long numberAfter) {
        count++;
        samples.add(new Sample(numberBefore, numberAfter));
        if (samples.size() > MAX_SAMPLES) {
            samples.pollLast();
        }
    }

    /** What words the samples as one of the records is walked. */
    Wording wording(boolean isAfter) {
        return new Wording(
                half(isAfter).labels(),
                samples.stream()
                        .mapToLong(isAfter ? Sample::after : Sample::before)
                        .sorted()
                        .toArray());
    }

    long unlistedCount() {
        return count - samples.size();
    }

    List<Difference.Change> worded() {
        List<Difference.Change> changes = new ArrayList<>();
        for (Sample sample : samples) {
            Optional<Label> first = Optional.ofNullable(before.labels.get(sample.before));
            Optional<Label> second = Optional.ofNullable(after.labels.get(sample.after));
            first.or(() -> second)
                    .ifPresent(label -> changes.add(
                            new Listed.Worded(label.name, first.map(Label::content), second.map(Label::content))));
        }
        return changes;
    }
}
