package io.rdbkit.reader.resync;

/** Which bytes have been seen next to each other in some strings, and at their two ends. All digits count as one byte. */
final class BytePairs {
    // Bytes fall in 128 classes: the printable ones stand for themselves, and these are the rest.
    static final int CLASSES = 128;
    private static final int ZERO = 0;
    private static final int EDGE = 1;
    private static final int CONTROL = 2;
    private static final int HIGH = 3;

    private final long[] seen = new long[CLASSES * CLASSES / Long.SIZE];

    void set(BytePairs other) {
        System.arraycopy(other.seen, 0, seen, 0, seen.length);
    }

    void add(byte[] bytes, int from, int count) {
        int previous = EDGE;
        for (int i = 0; i <= count; i++) {
            int current = i < count ? classOf(bytes[from + i]) : EDGE;
            int pair = previous * CLASSES + current;
            seen[pair / Long.SIZE] |= 1L << (pair % Long.SIZE);
            previous = current;
        }
    }

    boolean containsAll(byte[] bytes, int from, int count) {
        int previous = EDGE;
        for (int i = 0; i <= count; i++) {
            int current = i < count ? classOf(bytes[from + i]) : EDGE;
            int pair = previous * CLASSES + current;
            if ((seen[pair / Long.SIZE] & 1L << (pair % Long.SIZE)) == 0) {
                return false;
            }
            previous = current;
        }
        return true;
    }

    static int classOf(byte b) {
        if (isPrintable(b)) {
            return b >= '0' && b <= '9' ? '0' : b;
        }
        return b == 0 ? ZERO : b < 0 ? HIGH : CONTROL;
    }

    static boolean isPrintable(byte b) {
        return b >= ' ' && b <= '~';
    }
}
