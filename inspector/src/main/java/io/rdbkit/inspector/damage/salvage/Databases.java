package io.rdbkit.inspector.damage.salvage;

import java.util.OptionalLong;

/** Works out which database the keys after a gap are in, from the size hints and the next record that selects one. */
final class Databases {
    private static final long NO_HINT = -1;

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

    void addGap(long byteCount) {
        gapByteCount += byteCount;
    }

    KeysLeft keysLeft() {
        return new KeysLeft(hint - keyCount, gapByteCount, KeysLeft.SMALLEST_POSSIBLE_KEY);
    }

    /** Picks the database of a run that follows a gap. Servers write theirs in ascending order, each with all its keys. */
    void resumeWith(Run next) {
        int later = next.nextDatabase();
        if (later != current + 1
                && hint != NO_HINT
                && next.leadingKeyCount > hint - keyCount
                && current < Integer.MAX_VALUE) {
            select(current + 1);
        }
        isGuess = later != current + 1 && (isGuess || keysLeft().mayAllBeLost());
    }

    /** Whether the current database still lacks keys that its hint promised. */
    boolean isShort() {
        return keyCount < hint;
    }

    OptionalLong hintedKeyCount() {
        return hintTotal == NO_HINT ? OptionalLong.empty() : OptionalLong.of(hintTotal);
    }
}
