package io.rdbkit.inspector.survey.memory;

/** How many slots a server's hash table has once it is loaded. */
final class TableSlots {
    private static final int SMALLEST = 4;

    private TableSlots() {}

    /** For a table that was made for its entries. */
    static long of(long entryCount) {
        return entryCount <= SMALLEST ? SMALLEST : Long.highestOneBit(entryCount - 1) << 1;
    }

    /**
     * For a table that grew as it was filled. Each insert moves one chain from the table before, in which about 63% of
     * the slots have one, so that table may still be there at the end.
     */
    static long grownTo(long entryCount) {
        long oldSlots = of(entryCount) / 2;
        boolean isMoving = entryCount > SMALLEST && (double) (entryCount - oldSlots - 1) < 0.63 * (double) oldSlots;
        return of(entryCount) + (isMoving ? oldSlots : 0);
    }

    /**
     * For a hash that began packed, and became a table at its first long field or value. It is then sized for
     * the fields that are left, not for all, so it may have to grow again.
     */
    static long afterConversion(long packedCount, long entryCount) {
        long slots = of(packedCount);
        long oldSlots = 0;
        double chainsToMove = 0;
        for (long used = packedCount; used < entryCount; used++) {
            long left = entryCount - used;
            boolean makesRoomForRest = used == packedCount + 1 && left >= used && of(left) > slots;
            if (chainsToMove < 0.5 && (used >= slots || makesRoomForRest)) {
                chainsToMove = (double) slots * (1 - Math.pow(1 - 1.0 / (double) slots, (double) used));
                chainsToMove += makesRoomForRest ? 0 : 1; // The insert that starts a move takes no step of it.
                oldSlots = slots;
                slots = of(makesRoomForRest ? left : used + 1);
            }
            chainsToMove--;
        }
        return slots + (chainsToMove < 0.5 ? 0 : oldSlots);
    }
}
