package io.rdbkit.inspector.text.search;

/** A string, or a stretch of one that is too long to hold. It is re-pointed for each, and borrows its bytes. */
final class Piece {
    /** A longer string is searched in pieces of this size. */
    static final int MAX_LENGTH = 1 << 20;

    /** Each piece starts with this much of the one before, so a match up to this long is whole in one of them. */
    static final int OVERLAP = 64 * 1024 + 16;

    byte[] bytes = {};
    int from;
    int to;
    boolean isFirst;
    boolean isLast;

    void set(byte[] bytes, int from, int to, boolean isFirst, boolean isLast) {
        this.bytes = bytes;
        this.from = from;
        this.to = to;
        this.isFirst = isFirst;
        this.isLast = isLast;
    }

    int length() {
        return to - from;
    }
}
