package io.rdbkit.inspector.check.verify;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.decode.RdbString;

/**
 * Clears most small collections of repeats with a cheap hash. Equal members always arouse suspicion, and a false one
 * costs only the proper search, so the hash need not be secret.
 */
final class MemberSieve {
    private static final int SLOT_BITS = 11;
    private static final int MAX_MEMBERS = 512;
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    private final long[] slots = new long[1 << SLOT_BITS];
    private final int[] usedSlots = new int[MAX_MEMBERS];
    private int count;
    private boolean suspect;

    void clear() {
        for (; count > 0; count--) {
            slots[usedSlots[count - 1]] = 0;
        }
        suspect = false;
    }

    /** Takes a member that is in memory. */
    void add(RdbString member) {
        if (count == MAX_MEMBERS) {
            suspect = true;
            return;
        }
        long hash =
                member.isInteger() ? member.integer() : fold(member.array(), member.offset(), (int) member.length());
        hash = (hash * MULTIPLIER) | 1;
        int slot = (int) (hash >>> (Long.SIZE - SLOT_BITS));
        for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
            suspect |= slots[slot] == hash;
        }
        slots[slot] = hash;
        usedSlots[count++] = slot;
    }

    boolean mayHaveRepeats() {
        return suspect;
    }

    private static long fold(byte[] bytes, int offset, int length) {
        if (Decimal.isCanonical(bytes, offset, length)) {
            return Decimal.parse(bytes, offset, length);
        }
        long hash = length;
        for (int at = offset, end = offset + length; at < end; at += Long.BYTES) {
            hash = Long.rotateLeft(
                    (hash * MULTIPLIER) ^ Endian.getSignedLe(bytes, at, Math.min(Long.BYTES, end - at)), 29);
        }
        return hash;
    }
}
