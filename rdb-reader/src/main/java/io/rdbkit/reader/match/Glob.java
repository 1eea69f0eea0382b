package io.rdbkit.reader.match;

import io.rdbkit.reader.ByteView;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A pattern as {@code SCAN} and {@code KEYS} read it, matched byte by byte with no recursion. */
final class Glob {
    /** Stands for {@code *}. Every other step is the set of bytes that it accepts. */
    private static final boolean[] ANY_RUN = {};

    private static final boolean[] ANY_BYTE = new boolean[256];

    /** The step for each literal byte. Patterns share them, as a table of its own would take 256 bytes for each. */
    private static final boolean[][] LITERALS = new boolean[256][256];

    static {
        Arrays.fill(ANY_BYTE, true);
        for (int value = 0; value < 256; value++) {
            LITERALS[value][value] = true;
        }
    }

    private final boolean[][] steps;
    private final byte[] literalStart;

    Glob(byte[] pattern) {
        List<boolean[]> parsed = new ArrayList<>();
        ByteArrayOutputStream start = new ByteArrayOutputStream();
        for (int at = 0; at < pattern.length; at++) {
            if (pattern[at] == '*' || pattern[at] == '?') {
                parsed.add(pattern[at] == '*' ? ANY_RUN : ANY_BYTE);
            } else if (pattern[at] == '[') {
                boolean[] accepted = new boolean[256];
                at = parseClass(pattern, at + 1, accepted);
                parsed.add(accepted);
            } else {
                at += pattern[at] == '\\' && at + 1 < pattern.length ? 1 : 0;
                if (start.size() == parsed.size()) {
                    start.write(pattern[at]);
                }
                parsed.add(LITERALS[pattern[at] & 0xFF]);
            }
        }
        steps = parsed.toArray(new boolean[0][]);
        literalStart = start.toByteArray();
    }

    /** The bytes that every match starts with. */
    byte[] literalStart() {
        return literalStart;
    }

    boolean isLiteral() {
        return literalStart.length == steps.length;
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
