package io.rdbkit.inspector.survey.prefix;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A range that holds one folded part of a key, and after it the separator or a zero for the key's end. */
final class Segment implements Comparable<Segment> {
    private byte[] array = {};
    private int from;
    private int to;

    /** Stands for any text before this separator. */
    static Segment wildcard(byte separator) {
        return new Segment().pointAt(new byte[] {'*', separator}, 0, 2);
    }

    /** Only a segment that is no map's key may be pointed again. */
    Segment pointAt(byte[] bytes, int start, int end) {
        array = bytes;
        from = start;
        to = end;
        return this;
    }

    Segment copy() {
        return new Segment().pointAt(Arrays.copyOfRange(array, from, to), 0, to - from);
    }

    byte separator() {
        return array[to - 1];
    }

    boolean isWildcard() {
        return to - from == 2 && array[from] == '*';
    }

    /** The given start of a pattern, followed by this segment. */
    byte[] after(byte[] pattern) {
        int length = to - from - (separator() == 0 ? 1 : 0);
        byte[] joined = Arrays.copyOf(pattern, pattern.length + length);
        System.arraycopy(array, from, joined, pattern.length, length);
        return joined;
    }

    @Override
    public int compareTo(Segment other) {
        return Arrays.compareUnsigned(array, from, to, other.array, other.from, other.to);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Segment that && Arrays.equals(array, from, to, that.array, that.from, that.to);
    }

    @Override
    public int hashCode() {
        int hash = 0;
        for (int at = from; at < to; at++) {
            hash = 31 * hash + array[at];
        }
        return hash;
    }
}
