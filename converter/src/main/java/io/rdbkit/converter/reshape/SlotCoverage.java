package io.rdbkit.converter.reshape;

import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.decode.Limits;
import java.util.BitSet;

/** Notices when the inputs of a merge are the shards of a cluster and one is missing, by the slots of their keys. */
final class SlotCoverage {
    /** Shards own long ranges. In other files, each input's slots are scattered among those of the others. */
    private static final int MIN_SLOTS_FOR_EACH_RANGE = 8;

    /** A range counts as empty only if so long a one would be found in at most this share of whole clusters. */
    private static final double MAX_CHANCE = 1e-4;

    private static final int NOBODY = 0;
    private static final int SEVERAL = -1;

    /** For each slot, one more than the number of the input that has keys there. */
    private final int[] owners = new int[Limits.SLOT_COUNT];

    private boolean hasOtherDatabases;

    /** Gathers one worker's slots until its turn. */
    final class Collector {
        private final BitSet slots = new BitSet(Limits.SLOT_COUNT);
        private boolean isOutsideDatabaseZero;

        void add(KeyHeader key) {
            slots.set(key.slot());
            isOutsideDatabaseZero |= key.database() != 0;
        }

        void commit(int input) {
            for (int slot = slots.nextSetBit(0); slot >= 0; slot = slots.nextSetBit(slot + 1)) {
                owners[slot] = owners[slot] == NOBODY || owners[slot] == input + 1 ? input + 1 : SEVERAL;
            }
            slots.clear();
            hasOtherDatabases |= isOutsideDatabaseZero;
        }
    }

    void remark(Tally tally) {
        BitSet used = new BitSet();
        int rangeCount = 0;
        for (int slot = 0, last = NOBODY; slot < owners.length; slot++) {
            if (owners[slot] != NOBODY) {
                used.set(slot);
                rangeCount += owners[slot] != last || last == SEVERAL ? 1 : 0;
                last = owners[slot];
            }
        }
        int usedCount = used.cardinality();
        if (hasOtherDatabases || rangeCount < 2 || usedCount < MIN_SLOTS_FOR_EACH_RANGE * rangeCount) {
            return;
        }
        double emptyShare = 1 - (double) usedCount / owners.length;
        for (int start = used.nextClearBit(0), end; start < owners.length; start = used.nextClearBit(end)) {
            end = used.nextSetBit(start) < 0 ? owners.length : used.nextSetBit(start);
            if (usedCount * Math.pow(emptyShare, end - start) < MAX_CHANCE) {
                tally.note(Note.EMPTY_SLOTS, start + "-" + (end - 1));
            }
        }
    }
}
