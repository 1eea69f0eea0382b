package io.rdbkit.inspector.text.search;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds any of a set of byte strings in linear time, with the automaton of Aho and Corasick. While no match is under
 * way, it leaps ahead as Horspool's search does. It is immutable, so threads share it.
 */
final class Literals {
    private static final int ROOT = 0;

    private final byte[] folded = new byte[256];
    private final int minLength;

    /** How far a search may leap, by the byte at which the shortest literal would end. */
    private final int[] leaps = new int[256];

    // A state is a prefix of a literal. States are numbered level by level, so the children of each are neighbours.
    private final byte[] lastByte;
    private final int[] firstChild;

    /** The state of the longest proper suffix that is also a prefix. */
    private final int[] fallback;

    /** The length of a literal that ends in the state, or 0. */
    private final int[] matchLength;

    /** None may be empty. Only the case of ASCII letters can be ignored. */
    Literals(List<byte[]> literals, boolean ignoresCase) {
        for (int b = 0; b < folded.length; b++) {
            folded[b] = (byte) (ignoresCase && b >= 'A' && b <= 'Z' ? b + 'a' - 'A' : b);
        }
        List<byte[]> sorted =
                literals.stream().map(this::fold).sorted(Arrays::compare).toList();
        minLength = sorted.stream().mapToInt(literal -> literal.length).min().orElse(Integer.MAX_VALUE);
        fillLeaps(sorted);
        int maxStates = 1 + sorted.stream().mapToInt(literal -> literal.length).sum();
        lastByte = new byte[maxStates];
        firstChild = new int[maxStates + 1];
        fallback = new int[maxStates];
        matchLength = new int[maxStates];
        build(sorted);
    }

    private byte[] fold(byte[] literal) {
        byte[] result = new byte[literal.length];
        for (int at = 0; at < literal.length; at++) {
            result[at] = folded[literal[at] & 0xFF];
        }
        return result;
    }

    private void fillLeaps(List<byte[]> literals) {
        Arrays.fill(leaps, minLength);
        for (byte[] literal : literals) {
            for (int at = 0; at < minLength; at++) {
                leaps[literal[at] & 0xFF] = Math.min(leaps[literal[at] & 0xFF], minLength - 1 - at);
            }
        }
        for (int b = 0; b < leaps.length; b++) {
            leaps[b] = leaps[folded[b] & 0xFF];
        }
    }

    /** The literals from index {@code from} up to {@code to}, which share their first {@code length} bytes. */
    private record Group(int from, int to, int length) {}

    private void build(List<byte[]> sorted) {
        Deque<Group> groups = new ArrayDeque<>(List.of(new Group(0, sorted.size(), 0)));
        int stateCount = 1;
        for (int state = ROOT; state < stateCount; state++) {
            Group group = groups.remove();
            firstChild[state] = stateCount;
            matchLength[state] = matchLength[fallback[state]];
            for (int from = group.from, to; from < group.to; from = to) {
                to = from + 1;
                if (sorted.get(from).length == group.length) {
                    matchLength[state] = group.length;
                    continue;
                }
                byte next = sorted.get(from)[group.length];
                while (to < group.to && sorted.get(to)[group.length] == next) {
                    to++;
                }
                lastByte[stateCount] = next;
                fallback[stateCount++] = state == ROOT ? ROOT : step(fallback[state], next);
                groups.add(new Group(from, to, group.length + 1));
            }
            firstChild[state + 1] = stateCount;
        }
    }

    private int step(int from, byte next) {
        for (int state = from; ; state = fallback[state]) {
            int child = Arrays.binarySearch(lastByte, firstChild[state], firstChild[state + 1], next);
            if (child >= 0 || state == ROOT) {
                return Math.max(child, ROOT);
            }
        }
    }

    int minLength() {
        return minLength;
    }

    /** The match that ends first. */
    @Nullable
    Span find(byte[] bytes, int from, int to) {
        int at = from;
        while (to - at >= minLength) {
            int leap = leaps[bytes[at + minLength - 1] & 0xFF];
            if (leap > 0) {
                at += leap;
                continue;
            }
            int state = ROOT;
            do {
                state = step(state, folded[bytes[at++] & 0xFF]);
                if (matchLength[state] > 0) {
                    return new Span(at - matchLength[state], at);
                }
            } while (state != ROOT && at < to);
        }
        return null;
    }
}
