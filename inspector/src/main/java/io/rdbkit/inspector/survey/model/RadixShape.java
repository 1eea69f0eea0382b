package io.rdbkit.inspector.survey.model;

import io.rdbkit.encodings.internal.Endian;
import java.util.Arrays;

/**
 * Measures the radix tree that a server builds from ascending keys, without building it. The tree has a leaf for each
 * key, a node for each fork, and a node for each run of bytes between those.
 *
 * <pre>
 * ant, anvil     "an" -> fork(t, v) -> leaf
 *                                   -> "il" -> leaf
 * </pre>
 */
final class RadixShape {
    private static final int ID_SIZE = 16;
    private static final int NODE_HEADER = 4;

    /** Names are told apart by this many of their first bytes. */
    private static final int MAX_KEY = 128;

    private final SizeClasses allocator;
    private final byte[] id = new byte[ID_SIZE];
    private final byte[] last = new byte[MAX_KEY];
    private int lastLength;

    /** For each byte of the last key, how many other branches leave the path there. */
    private final int[] siblings = new int[MAX_KEY];

    private long keyCount;
    private long nodeCount;
    private long byteCount;

    RadixShape(SizeClasses allocator) {
        this.allocator = allocator;
    }

    /** The mean cost of one name among many in a tree, when it is not known how much of it they share. */
    static long guessBytesForName(long length) {
        return 38 + length * 7 / 10;
    }

    void clear() {
        Arrays.fill(siblings, 0, lastLength, 0);
        lastLength = 0;
        keyCount = 0;
        nodeCount = 0;
        byteCount = 0;
    }

    void addId(long millis, long sequence) {
        Endian.putLongLe(id, 0, Long.reverseBytes(millis));
        Endian.putLongLe(id, Long.BYTES, Long.reverseBytes(sequence));
        add(id, 0, ID_SIZE);
    }

    void addTime(long millis) {
        Endian.putLongLe(id, 0, Long.reverseBytes(millis));
        add(id, 0, Long.BYTES);
    }

    void add(byte[] key, int offset, int length) {
        int keptLength = Math.min(length, MAX_KEY);
        if (keyCount++ > 0 && lastLength > 0) {
            int shared = Arrays.mismatch(last, 0, lastLength, key, offset, offset + keptLength);
            int fork = shared < 0 || shared == lastLength ? lastLength - 1 : shared;
            closeBelow(fork);
            siblings[fork]++;
        }
        // A key that ends at the fork, which only a shorter name out of order does, still has to lead through it.
        lastLength = Math.max(keptLength, deepestFork() + 1);
        System.arraycopy(key, offset, last, 0, keptLength);
    }

    private int deepestFork() {
        int depth = lastLength - 1;
        while (depth >= 0 && siblings[depth] == 0) {
            depth--;
        }
        return depth;
    }

    /** Counts the path to the last key. Call it after the last {@code add}, and before asking for the sizes. */
    RadixShape finish() {
        if (keyCount == 0) {
            addNode(0, 0);
        } else {
            closeBelow(-1);
        }
        return this;
    }

    /** Counts the nodes on the path to the last key that are deeper than a fork at this byte. */
    private void closeBelow(int fork) {
        addNode(0, 1);
        int runEnd = lastLength;
        for (int depth = lastLength - 1; depth >= fork; depth--) {
            if (depth == fork || siblings[depth] > 0) {
                if (runEnd - depth > 1) {
                    addNode(runEnd - depth - 1, 1);
                }
                if (depth > fork) {
                    addNode(siblings[depth] + 1, siblings[depth] + 1);
                    siblings[depth] = 0;
                }
                runEnd = depth;
            }
        }
    }

    private void addNode(int textLength, long pointerCount) {
        nodeCount++;
        byteCount += allocator.round((NODE_HEADER + textLength + 7 & -8) + ServerModel.POINTER * pointerCount);
    }

    long keyCount() {
        return keyCount;
    }

    long nodeCount() {
        return nodeCount;
    }

    /** What is allocated for the nodes. */
    long byteCount() {
        return byteCount;
    }
}
