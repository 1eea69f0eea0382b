package io.rdbkit.inspector.damage.image;

import java.util.function.IntPredicate;

/**
 * Searches for several patterns of four bytes at once, with one table look-up for each byte (the Shift-And method). Each
 * pattern has four bits of the state, and its nth bit says that the last n bytes match its first n.
 */
final class BytePatterns {
    static final int LENGTH = 4;

    private final int[] matches = new int[256];
    private int firstBits;
    private int patternCount;

    BytePatterns add(IntPredicate first, IntPredicate second, IntPredicate third, IntPredicate fourth) {
        IntPredicate[] places = {first, second, third, fourth};
        for (int place = 0; place < LENGTH; place++) {
            for (int b = 0; b < matches.length; b++) {
                matches[b] |= places[place].test(b) ? 1 << (LENGTH * patternCount + place) : 0;
            }
        }
        firstBits |= 1 << (LENGTH * patternCount++);
        return this;
    }

    BytePatterns add(String text) {
        return add(
                b -> b == text.charAt(0), b -> b == text.charAt(1), b -> b == text.charAt(2), b -> b == text.charAt(3));
    }

    /** Where the first match starts that lies between {@code from} and {@code to}, or else {@code to}. */
    int find(byte[] bytes, int from, int to) {
        int[] table = matches;
        int first = firstBits;
        int last = first << (LENGTH - 1);
        int state = 0;
        for (int at = from; at < to; at++) {
            state = (state << 1 | first) & table[bytes[at] & 0xFF];
            if ((state & last) != 0) {
                return at - (LENGTH - 1);
            }
        }
        return to;
    }
}
