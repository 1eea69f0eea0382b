package io.rdbkit.replay.value;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A list of numbers that is read, searched and changed at any position in logarithmic time. It is a counted B-tree:
 * a leaf holds numbers, and a branch holds smaller sequences. Full nodes are split, and only empty ones are removed.
 */
final class LongSequence {
    private static final int MAX_NUMBERS = 256;
    private static final int MAX_BRANCHES = 32;

    private long[] numbers = {};
    private @Nullable List<LongSequence> branches;
    private int size;

    int size() {
        return size;
    }

    long get(int position) {
        LongSequence node = this;
        int rest = position;
        while (node.branches != null) {
            int branch = 0;
            for (; rest >= node.branches.get(branch).size; branch++) {
                rest -= node.branches.get(branch).size;
            }
            node = node.branches.get(branch);
        }
        return node.numbers[rest];
    }

    /** How many numbers pass a test that holds for some first part of the sequence and for none of the rest. */
    int countWhile(LongPredicate test) {
        int low = 0;
        int high = branches == null ? size : branches.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (test.test(
                    branches == null ? numbers[middle] : branches.get(middle).get(0))) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        if (branches == null || low == 0) {
            return low;
        }
        int count = branches.get(low - 1).countWhile(test);
        for (int branch = 0; branch < low - 1; branch++) {
            count += branches.get(branch).size;
        }
        return count;
    }

    void insert(int position, long number) {
        if (isFull()) {
            LongSequence whole = new LongSequence();
            whole.numbers = numbers;
            whole.branches = branches;
            whole.size = size;
            numbers = new long[0];
            branches = new ArrayList<>(List.of(whole));
        }
        if (branches == null) {
            if (size == numbers.length) {
                numbers = Arrays.copyOf(numbers, Math.min(MAX_NUMBERS, size + size / 2 + 4));
            }
            System.arraycopy(numbers, position, numbers, position + 1, size - position);
            numbers[position] = number;
        } else {
            insertInBranch(branches, position, number);
        }
        size++;
    }

    private static void insertInBranch(List<LongSequence> branches, int position, long number) {
        int rest = position;
        for (int at = 0; ; at++) {
            LongSequence branch = branches.get(at);
            if (rest <= branch.size && branch.isFull()) {
                branches.add(at + 1, branch.splitOffSecondHalf());
            }
            if (rest <= branch.size) {
                branch.insert(rest, number);
                return;
            }
            rest -= branch.size;
        }
    }

    private boolean isFull() {
        return branches == null ? size == MAX_NUMBERS : branches.size() == MAX_BRANCHES;
    }

    private LongSequence splitOffSecondHalf() {
        LongSequence second = new LongSequence();
        if (branches == null) {
            second.numbers = Arrays.copyOfRange(numbers, size / 2, size);
            second.size = second.numbers.length;
            numbers = Arrays.copyOf(numbers, size / 2);
        } else {
            List<LongSequence> moved = branches.subList(MAX_BRANCHES / 2, MAX_BRANCHES);
            second.branches = new ArrayList<>(moved);
            moved.forEach(branch -> second.size += branch.size);
            moved.clear();
        }
        size -= second.size;
        return second;
    }

    void remove(int position) {
        if (--size == 0) {
            branches = null;
        } else if (branches == null) {
            System.arraycopy(numbers, position + 1, numbers, position, size - position);
        } else {
            removeFromBranch(requireNonNull(branches), position);
        }
    }

    private static void removeFromBranch(List<LongSequence> branches, int position) {
        int at = 0;
        int rest = position;
        for (; rest >= branches.get(at).size; at++) {
            rest -= branches.get(at).size;
        }
        branches.get(at).remove(rest);
        if (branches.get(at).size == 0) {
            branches.remove(at);
        }
    }
}
