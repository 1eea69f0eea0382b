package io.rdbkit.replay.commands;

import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.SortedSetValue;
import java.util.function.LongPredicate;

/** The three ways to pick a range of a sorted set. Bounds are included, unless they start with a parenthesis. */
enum RangeKind {
    BYRANK,
    BYSCORE,
    BYLEX;

    /** The ranks between two bounds. Only a walk by member over different scores cares from which end it starts. */
    IndexRange find(SortedSetValue set, Slice min, Slice max, boolean isFromTop) {
        if (this == BYRANK) {
            return IndexRange.between(Call.toInteger(min), Call.toInteger(max), set.size());
        }
        LongPredicate isBelowMin = isBelow(set, min, isOpen(min));
        LongPredicate isWithinMax = isBelow(set, max, !isOpen(max));
        return this == BYLEX && set.size() <= SortedSetValue.MAX_PACKED_SIZE
                ? walk(set, isBelowMin, isWithinMax, isFromTop)
                : new IndexRange(set.countWhile(isBelowMin), set.countWhile(isWithinMax));
    }

    private static boolean isOpen(Slice bound) {
        return bound.size() > 0 && bound.at(0) == '(';
    }

    private LongPredicate isBelow(SortedSetValue set, Slice bound, boolean orEqual) {
        if (this == BYSCORE) {
            Slice text = bound.from(isOpen(bound) ? 1 : 0);
            double score = text.size() == 0 ? 0 : Call.toDouble(text);
            return entry -> orEqual ? set.score(entry) <= score : set.score(entry) < score;
        }
        if (bound.size() == 1 && (bound.at(0) == '-' || bound.at(0) == '+')) {
            return entry -> bound.at(0) == '+';
        }
        if (!isOpen(bound) && (bound.size() == 0 || bound.at(0) != '[')) {
            throw Call.malformed("a bound of a range");
        }
        return entry -> set.name(entry).compareTo(bound.from(1)) < (orEqual ? 1 : 0);
    }

    /**
     * Members are in order only where their scores are equal. Otherwise the range is not defined, but in a small set a
     * server takes the first stretch that lies within it, if the set's own ends do not rule that out.
     */
    private static IndexRange walk(
            SortedSetValue set, LongPredicate isBelowMin, LongPredicate isWithinMax, boolean isFromTop) {
        int size = set.size();
        if (size == 0 || isBelowMin.test(set.entryAt(size - 1)) || !isWithinMax.test(set.entryAt(0))) {
            return new IndexRange(0, 0);
        }
        LongPredicate isBefore = isFromTop ? isWithinMax.negate() : isBelowMin;
        LongPredicate isNotAfter = isFromTop ? isBelowMin.negate() : isWithinMax;
        int start = 0;
        while (start < size && isBefore.test(set.entryAt(isFromTop ? size - 1 - start : start))) {
            start++;
        }
        int end = start;
        while (end < size && isNotAfter.test(set.entryAt(isFromTop ? size - 1 - end : end))) {
            end++;
        }
        return isFromTop ? new IndexRange(start, end).mirror(size) : new IndexRange(start, end);
    }
}
