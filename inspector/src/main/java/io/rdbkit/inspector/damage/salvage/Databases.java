package io.rdbkit.inspector.damage.salvage;

import java.util.OptionalLong;

/** Works out which database the keys after a gap are in, from the size hints and the next record that selects one. */
final class Databases {
    private static final long NO_HINT = -1;

    /** A type, an empty name and an empty value. */
    private static final int SMALLEST_KEY_BYTES = 3;

    private int current;
    private boolean isGuess;
    private long hint = NO_HINT;
    private long keyCount;
    private long gapByteCount;
    private long hintTotal = NO_HINT;

    int current() {
        return current;
    }

    boolean isGuess() {
        return isGuess;
    }

    void select(int database) {
        current = database;
        isGuess = false;
        hint = NO_HINT;
        keyCount = 0;
        gapByteCount = 0;
    }

    void hint(long keys) {
        // No server holds 2^48 keys, so such a hint is damaged.
        if (keys >>> 48 == 0) {
            hint = keys;
            hintTotal = Math.max(hintTotal, 0) + keys;
        }
    }

    void countKey() {
        keyCount++;
    }

    /** Servers write their databases in ascending order, each with all its keys. */
    void crossGap(long byteCount, Run next) {
        gapByteCount += byteCount;
        int later = next.nextDatabase();
        if (later != current + 1
                && hint != NO_HINT
                && next.leadingKeyCount > hint - keyCount
                && current < Integer.MAX_VALUE) {
            select(current + 1);
        }
        boolean mayHaveEnded = hint == NO_HINT || hint - keyCount <= gapByteCount / SMALLEST_KEY_BYTES;
        isGuess = later != current + 1 && (isGuess || mayHaveEnded);
    }

    /** Whether the current database still lacks keys that its hint promised. */
    boolean isShort() {
        return keyCount < hint;
    }

    OptionalLong hintedKeyCount() {
        return hintTotal == NO_HINT ? OptionalLong.empty() : OptionalLong.of(hintTotal);
    }
}
