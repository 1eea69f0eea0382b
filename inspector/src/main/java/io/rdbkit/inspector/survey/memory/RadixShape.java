package io.rdbkit.inspector.survey.memory;

/**
 * Counts the nodes of the radix tree that a server builds from ascending stream IDs, without building it. The tree has
 * a node for each ID, one for each fork, and one for each run of bytes between those.
 */
final class RadixShape {
    private static final int ID_SIZE = 16;

    private long idCount;
    private long closedNodes;
    private long millis;
    private long sequence;
    /** Bit n is set if the path to the last ID forks at byte n. */
    private int forks;

    void clear() {
        idCount = 0;
        closedNodes = 0;
        forks = 0;
    }

    void add(long idMillis, long idSequence) {
        if (idCount++ > 0) {
            int sharedBits = idMillis != millis
                    ? Long.numberOfLeadingZeros(idMillis ^ millis)
                    : Long.SIZE + Long.numberOfLeadingZeros(idSequence ^ sequence);
            int fork = Math.min(ID_SIZE - 1, sharedBits / 8);
            closedNodes += nodesBelow(fork);
            forks = (forks & ((1 << fork) - 1)) | (1 << fork);
        }
        millis = idMillis;
        sequence = idSequence;
    }

    long idCount() {
        return idCount;
    }

    long nodeCount() {
        return idCount == 0 ? 1 : closedNodes + nodesBelow(-1);
    }

    /** The nodes on the path to the last ID that are deeper than a fork at this byte. */
    private int nodesBelow(int fork) {
        int count = 0;
        int child = ID_SIZE;
        for (int depth = ID_SIZE - 1; depth >= fork; depth--) {
            if (depth == fork || (forks >> depth & 1) != 0) {
                count += child - depth > 1 ? 2 : 1;
                child = depth;
            }
        }
        return count;
    }
}
