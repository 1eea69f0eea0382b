package io.rdbkit.inspector.survey.model;

/** How many slots a server's hash table has once it is loaded. */
final class TableSlots {
    private static final int SMALLEST = 4;

    private TableSlots() {}

    /** For a table that was made for its entries. */
    static long of(long entryCount) {
        return entryCount <= SMALLEST ? SMALLEST : Long.highestOneBit(entryCount - 1) << 1;
    }

    /** How many slots of such a table have an entry, on average. */
    static double usedBy(long entryCount) {
        return usedSlots(of(entryCount), entryCount);
    }

    private static double usedSlots(long slots, long entryCount) {
        return (double) slots * (1 - Math.pow(1 - 1.0 / (double) slots, (double) entryCount));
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
     * For a hash that began packed, and became a table at its first long field or value. The server then asks for
     * room for the rest, which it does not get while entries are still moving, so the table may have to grow again.
     *
     * @param isSizedAtFirst whether the table is made for the fields that were packed, or grows to hold them
     * @param roomAskedFor how many entries the server asks room for after the long one
     */
    static long afterConversion(long packedCount, long entryCount, boolean isSizedAtFirst, long roomAskedFor) {
        long slots = isSizedAtFirst ? of(packedCount) : SMALLEST;
        long oldSlots = 0;
        double chainsToMove = 0;
        for (long used = 0; used <= entryCount; used++) {
            if (used == packedCount + 1 && chainsToMove < 0.5 && roomAskedFor >= used && of(roomAskedFor) > slots) {
                chainsToMove = usedSlots(slots, used);
                oldSlots = slots;
                slots = of(roomAskedFor);
            }
            chainsToMove -= used < entryCount ? 1 : 0;
            if (used < entryCount && used >= slots && chainsToMove < 0.5) {
                chainsToMove = usedSlots(slots, used);
                oldSlots = slots;
                slots = of(used + 1);
            }
        }
        return slots + (chainsToMove < 0.5 ? 0 : oldSlots);
    }
}
