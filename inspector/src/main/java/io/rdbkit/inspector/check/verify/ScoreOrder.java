package io.rdbkit.inspector.check.verify;

import io.rdbkit.reader.decode.RdbString;
import java.util.Arrays;

/** Follows a packed sorted set, which servers search on trust that it is ordered by score and then by member. */
final class ScoreOrder {
    private final RdbString previous = new RdbString();
    private double previousScore;
    private boolean ascending;

    void begin() {
        previousScore = Double.NaN; // No score is under it, or equal to it.
        ascending = true;
    }

    /** Takes an entry of the node, whose bytes stay where they are until the next node. */
    void accept(double score, RdbString member) {
        if (score < previousScore || (score == previousScore && compare(member, previous) < 0)) {
            ascending = false;
        }
        previousScore = score;
        if (member.isInteger()) {
            previous.set(member.integer());
        } else {
            previous.set(member.array(), member.offset(), (int) member.length());
        }
    }

    boolean isAscending() {
        return ascending;
    }

    private static int compare(RdbString a, RdbString b) {
        return Arrays.compareUnsigned(
                a.array(),
                a.offset(),
                a.offset() + (int) a.length(),
                b.array(),
                b.offset(),
                b.offset() + (int) b.length());
    }
}
