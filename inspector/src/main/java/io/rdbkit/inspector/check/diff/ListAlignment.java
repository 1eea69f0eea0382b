package io.rdbkit.inspector.check.diff;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/**
 * Finds insertions, removals and replacements that turn one list into another, in linear time and fixed memory.
 *
 * <p>The common head and tail are set aside. At each difference in the rest, the nearest run of elements that both lists
 * have is the next anchor. A short gap before an anchor gets the fewest changes possible, and a long one is compared
 * by position. The changes are thus always right, and the fewest in the usual cases: pushes, pops, trims and edits.
 */
final class ListAlignment {
    /** A run this long is seldom a coincidence, even in a list of a few distinct values. */
    private static final int ANCHOR_LENGTH = 16;

    private static final int SEARCH_DISTANCE = 1 << 15;
    private static final int MAX_SHORT_GAP = 256;

    /** A list, as the hashes of its elements. */
    interface Sequence {
        long length();

        long get(long index) throws IOException;
    }

    /** Hears of a change by the element's index in each list, or {@link InnerChanges#ABSENT} where a list lacks it. */
    interface Changes {
        void add(long indexBefore, long indexAfter);
    }

    private final Sequence before;
    private final Sequence after;
    private final Changes changes;
    private long atBefore;
    private long atAfter;
    private long endBefore;
    private long endAfter;

    private ListAlignment(Sequence before, Sequence after, Changes changes) {
        this.before = before;
        this.after = after;
        this.changes = changes;
        endBefore = before.length();
        endAfter = after.length();
    }

    static void run(Sequence before, Sequence after, Changes changes) throws IOException {
        new ListAlignment(before, after, changes).run();
    }

    private void run() throws IOException {
        skipEqual();
        while (bothHaveMore() && before.get(endBefore - 1) == after.get(endAfter - 1)) {
            endBefore--;
            endAfter--;
        }
        while (bothHaveMore()) {
            advanceToAnchor();
            skipEqual();
        }
        compareByPosition(endBefore - atBefore, endAfter - atAfter);
    }

    private boolean bothHaveMore() {
        return atBefore < endBefore && atAfter < endAfter;
    }

    private void skipEqual() throws IOException {
        while (bothHaveMore() && before.get(atBefore) == after.get(atAfter)) {
            atBefore++;
            atAfter++;
        }
    }

    private void advanceToAnchor() throws IOException {
        int leftBefore = (int) Math.min(SEARCH_DISTANCE, endBefore - atBefore);
        int leftAfter = (int) Math.min(SEARCH_DISTANCE, endAfter - atAfter);
        Map<Long, Integer> runsBefore = new HashMap<>();
        Map<Long, Integer> runsAfter = new HashMap<>();
        for (int distance = 0; distance + ANCHOR_LENGTH <= Math.max(leftBefore, leftAfter); distance++) {
            if (distance + ANCHOR_LENGTH <= leftBefore) {
                long run = hashRun(before, atBefore + distance);
                runsBefore.putIfAbsent(run, distance);
                Integer partner = runsAfter.get(run);
                if (partner != null) {
                    compareGap(distance, partner);
                    return;
                }
            }
            if (distance + ANCHOR_LENGTH <= leftAfter) {
                long run = hashRun(after, atAfter + distance);
                runsAfter.putIfAbsent(run, distance);
                Integer partner = runsBefore.get(run);
                // The first elements differ, so a match at no distance can only be a clash of hashes.
                if (partner != null && distance > 0) {
                    compareGap(partner, distance);
                    return;
                }
            }
        }
        compareGap(leftBefore, leftAfter);
    }

    private static long hashRun(Sequence list, long start) throws IOException {
        long hash = 0;
        for (int index = 0; index < ANCHOR_LENGTH; index++) {
            hash = Long.rotateLeft(hash, 29) * 0x9E3779B97F4A7C15L + list.get(start + index);
        }
        return hash;
    }

    private void compareGap(int countBefore, int countAfter) throws IOException {
        if (countBefore > MAX_SHORT_GAP || countAfter > MAX_SHORT_GAP) {
            compareByPosition(countBefore, countAfter);
            return;
        }
        // The edit distance between the rest of the gap from element b before, and from element a after.
        int[][] distance = new int[countBefore + 1][countAfter + 1];
        for (int b = countBefore; b >= 0; b--) {
            for (int a = countAfter; a >= 0; a--) {
                distance[b][a] = b == countBefore || a == countAfter
                        ? countBefore - b + countAfter - a
                        : Math.min(
                                distance[b + 1][a + 1] + replacementCost(b, a),
                                1 + Math.min(distance[b + 1][a], distance[b][a + 1]));
            }
        }
        for (int b = 0, a = 0; b < countBefore || a < countAfter; ) {
            if (b < countBefore && a < countAfter && distance[b][a] == distance[b + 1][a + 1] + replacementCost(b, a)) {
                pair(b++, a++);
            } else if (b < countBefore && distance[b][a] == distance[b + 1][a] + 1) {
                changes.add(atBefore + b++, InnerChanges.ABSENT);
            } else {
                changes.add(InnerChanges.ABSENT, atAfter + a++);
            }
        }
        atBefore += countBefore;
        atAfter += countAfter;
    }

    private void compareByPosition(long countBefore, long countAfter) throws IOException {
        for (long index = 0; index < Math.max(countBefore, countAfter); index++) {
            if (index >= countAfter) {
                changes.add(atBefore + index, InnerChanges.ABSENT);
            } else if (index >= countBefore) {
                changes.add(InnerChanges.ABSENT, atAfter + index);
            } else {
                pair(index, index);
            }
        }
        atBefore += countBefore;
        atAfter += countAfter;
    }

    private void pair(long stepBefore, long stepAfter) throws IOException {
        if (replacementCost(stepBefore, stepAfter) > 0) {
            changes.add(atBefore + stepBefore, atAfter + stepAfter);
        }
    }

    private int replacementCost(long stepBefore, long stepAfter) throws IOException {
        return before.get(atBefore + stepBefore) == after.get(atAfter + stepAfter) ? 0 : 1;
    }
}
