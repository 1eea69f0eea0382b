package io.rdbkit.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A pattern as {@code SCAN} and {@code KEYS} read it, matched byte by byte with no recursion. */
final class Glob {
    /** Stands for {@code *}. Every other step is the set of bytes that it accepts. */
    private static final boolean[] ANY_RUN = {};

    private final boolean[][] steps;

    Glob(byte[] pattern) {
        List<boolean[]> parsed = new ArrayList<>();
        for (int at = 0; at < pattern.length; at++) {
            boolean[] accepted = pattern[at] == '*' ? ANY_RUN : new boolean[256];
            if (pattern[at] == '?') {
                Arrays.fill(accepted, true);
            } else if (pattern[at] == '[') {
                at = parseClass(pattern, at + 1, accepted);
            } else if (pattern[at] != '*') {
                at += pattern[at] == '\\' && at + 1 < pattern.length ? 1 : 0;
                accepted[pattern[at] & 0xFF] = true;
            }
            parsed.add(accepted);
        }
        steps = parsed.toArray(new boolean[0][]);
    }

    /** Returns where the class closes. One that never does runs to the pattern's end. */
    private static int parseClass(byte[] pattern, int start, boolean[] accepted) {
        boolean negated = start < pattern.length && pattern[start] == '^';
        Arrays.fill(accepted, negated);
        int at = negated ? start + 1 : start;
        for (; at < pattern.length && pattern[at] != ']'; at++) {
            boolean escaped = pattern[at] == '\\' && at + 1 < pattern.length;
            int first = pattern[escaped ? ++at : at] & 0xFF;
            int last = first;
            if (!escaped && at + 2 < pattern.length && pattern[at + 1] == '-') {
                at += 2;
                last = pattern[at] & 0xFF;
            }
            Arrays.fill(accepted, Math.min(first, last), Math.max(first, last) + 1, !negated);
        }
        return at;
    }

    boolean matches(ByteView name) {
        if (name.length() == 0 && steps.length > 1) {
            return false; // A server finds the empty name with one star, but not with two.
        }
        byte[] bytes = name.array();
        int at = name.offset();
        int end = at + (int) name.length();
        int step = 0;
        // Only the last star ever needs to take more bytes.
        int stepAfterStar = -1;
        int starEnd = 0;
        while (at < end) {
            if (step < steps.length && steps[step].length == 0) {
                stepAfterStar = ++step;
                starEnd = at;
            } else if (step < steps.length && steps[step][bytes[at] & 0xFF]) {
                step++;
                at++;
            } else if (stepAfterStar >= 0) {
                step = stepAfterStar;
                at = ++starEnd;
            } else {
                return false;
            }
        }
        while (step < steps.length && steps[step].length == 0) {
            step++;
        }
        return step == steps.length;
    }
}
