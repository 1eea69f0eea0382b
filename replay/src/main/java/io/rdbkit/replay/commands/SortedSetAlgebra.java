package io.rdbkit.replay.commands;

import static io.rdbkit.replay.value.NameTable.NONE;
import static java.util.Objects.requireNonNull;

import io.rdbkit.reader.ValueType;
import io.rdbkit.replay.value.NameTable;
import io.rdbkit.replay.value.SetValue;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.SortedSetValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Unions, intersections and differences of sorted sets. A plain set takes part with scores of 1. */
final class SortedSetAlgebra {
    private enum Aggregate {
        SUM,
        MIN,
        MAX,
        COUNT;

        /** A result that is not a number, as from adding the two infinities, counts as zero. */
        double combine(double sofar, double score) {
            return switch (this) {
                case SUM, COUNT -> zeroIfNaN(sofar + score);
                case MIN -> score < sofar ? score : sofar;
                case MAX -> score > sofar ? score : sofar;
            };
        }
    }

    private record Operand(NameTable members, double weight) {}

    private final Slice destination;
    private final List<Operand> operands = new ArrayList<>();
    private final SortedSetValue result = new SortedSetValue();
    private Aggregate aggregate = Aggregate.SUM;

    private SortedSetAlgebra(Call call) throws IOException {
        destination = call.next();
        for (Slice key : call.next(call.nextIntegerIn(1, Integer.MAX_VALUE))) {
            NameTable members = call.database().type(key) == ValueType.SET
                    ? requireNonNull(call.database().find(key, SetValue.class))
                    : SortedSetCommands.findOrEmpty(call, key);
            operands.add(new Operand(members, 1));
        }
        while (call.hasNext()) {
            if (call.take("WEIGHTS")) {
                operands.replaceAll(operand -> new Operand(operand.members, call.nextDouble()));
            } else if (call.take("AGGREGATE")) {
                aggregate = call.nextWord(Aggregate.values());
            } else {
                throw call.unknownOption();
            }
        }
    }

    static void storeUnion(Call call) throws IOException {
        SortedSetAlgebra union = new SortedSetAlgebra(call);
        union.sortOperands();
        union.operands.forEach(union::mergeIn);
        SortedSetCommands.store(call, union.destination, union.result);
    }

    static void storeIntersection(Call call) throws IOException {
        SortedSetAlgebra intersection = new SortedSetAlgebra(call);
        intersection.sortOperands();
        intersection.filterFirst(true);
        SortedSetCommands.store(call, intersection.destination, intersection.result);
    }

    static void storeDifference(Call call) throws IOException {
        SortedSetAlgebra difference = new SortedSetAlgebra(call);
        difference.filterFirst(false);
        SortedSetCommands.store(call, difference.destination, difference.result);
    }

    /** The rounding of a sum depends on its order, and a server adds from the smallest set to the largest. */
    private void sortOperands() {
        operands.sort(Comparator.comparingInt(operand -> operand.members.size()));
    }

    private void mergeIn(Operand operand) {
        NameTable members = operand.members;
        for (long entry = members.first(); entry != NONE; entry = members.next(entry)) {
            double score = zeroIfNaN(weighted(operand, entry));
            long merged = result.find(members.name(entry));
            if (merged == NONE) {
                result.addScored(members.name(entry), score);
            } else {
                result.setScore(merged, aggregate.combine(result.score(merged), score));
            }
        }
    }

    /** Keeps the members of the first operand that are in all of the others, or that are in none. */
    private void filterFirst(boolean isInOthers) {
        NameTable first = operands.get(0).members;
        for (long entry = first.first(); entry != NONE; entry = first.next(entry)) {
            double score = zeroIfNaN(weighted(operands.get(0), entry));
            boolean isKept = true;
            for (int at = 1; isKept && at < operands.size(); at++) {
                long other = operands.get(at).members.find(first.name(entry));
                isKept = (other != NONE) == isInOthers;
                score = other == NONE ? score : aggregate.combine(score, weighted(operands.get(at), other));
            }
            if (isKept) {
                result.addScored(first.name(entry), score);
            }
        }
    }

    private double weighted(Operand operand, long entry) {
        return aggregate != Aggregate.COUNT && operand.members instanceof SortedSetValue scored
                ? operand.weight * scored.score(entry)
                : operand.weight;
    }

    private static double zeroIfNaN(double score) {
        return Double.isNaN(score) ? 0 : score;
    }
}
