package io.rdbkit.inspector.damage.salvage;

/**
 * What a database's size hint says of its keys that are still to come.
 *
 * @param count the hint less the keys that were read. It is negative if there is no hint, or the hint was too low
 * @param gapByteCount the size of the database's gaps, in which some of those keys may have been
 * @param smallestKey how few bytes a lost key is taken to have had
 */
record KeysLeft(long count, long gapByteCount, long smallestKey) {
    /** A type, an empty name and an empty value. */
    static final int SMALLEST_POSSIBLE_KEY = 3;

    static final KeysLeft UNKNOWN = new KeysLeft(-1, 0, SMALLEST_POSSIBLE_KEY);

    boolean isKnown() {
        return count >= 0;
    }

    KeysLeft less(long keyCount) {
        return new KeysLeft(isKnown() ? count - keyCount : count, gapByteCount, smallestKey);
    }

    KeysLeft afterGap(long byteCount) {
        return new KeysLeft(count, gapByteCount + byteCount, smallestKey);
    }

    KeysLeft withSmallestKey(long byteCount) {
        return new KeysLeft(count, gapByteCount, byteCount);
    }

    /** How many keys are sure to come, however many were in the gaps. It may be negative. */
    long atLeast() {
        return count - (gapByteCount + smallestKey - 1) / smallestKey;
    }

    boolean mayAllBeLost() {
        return atLeast() <= 0;
    }
}
