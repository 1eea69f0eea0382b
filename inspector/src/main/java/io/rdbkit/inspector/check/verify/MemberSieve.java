package io.rdbkit.inspector.check.verify;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.decode.RdbString;
import java.util.Arrays;

/**
 * Clears most small collections of repeats with a cheap hash. Equal members always arouse suspicion, and a false one
 * costs only the proper search, so the hash need not be secret.
 */
final class MemberSieve {
    private static final int SLOT_BITS = 11;
    private static final int MAX_MEMBERS = 512;
    private static final int COLLECTION_MASK = 0xFFF;
    static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    /** A slot has a hash over the number of the collection that filled it, so that none has to be emptied. */
    private final long[] slots = new long[1 << SLOT_BITS];

    private int collection;
    private int count;
    private boolean suspect;

    void clear() {
        collection = (collection + 1) & COLLECTION_MASK;
        if (collection == 0) {
            Arrays.fill(slots, 0);
            collection = 1;
        }
        count = 0;
        suspect = false;
    }

    /** Takes a member that is in memory. */
    void add(RdbString member) {
        add(member.isInteger() ? member.integer() : fold(member.array(), member.offset(), (int) member.length()));
    }

    /** Takes a member as any number that equal ones share. */
    void add(long folded) {
        if (count == MAX_MEMBERS) {
            suspect = true;
            return;
        }
        long hash = (folded * MULTIPLIER & ~COLLECTION_MASK) | collection;
        int slot = (int) (hash >>> (Long.SIZE - SLOT_BITS));
        for (; (slots[slot] & COLLECTION_MASK) == collection; slot = (slot + 1) & (slots.length - 1)) {
            suspect |= slots[slot] == hash;
        }
        slots[slot] = hash;
        count++;
    }

    boolean mayHaveRepeats() {
        return suspect;
    }

    private static long fold(byte[] bytes, int offset, int length) {
        if (Decimal.isCanonical(bytes, offset, length)) {
            return Decimal.parse(bytes, offset, length);
        }
        // The last word overlaps the one before, so most members take one round, and the loop's end is no surprise.
        int width = Math.min(length, Long.BYTES);
        int last = offset + length - width;
        long hash = length == 0 ? 0 : length + Endian.getSignedLe(bytes, last, width) * MULTIPLIER;
        for (int at = offset; at < last; at += Long.BYTES) {
            hash = Long.rotateLeft(hash ^ Endian.getLongLe(bytes, at), 29) * MULTIPLIER;
        }
        return hash;
    }
}
