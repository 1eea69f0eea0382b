package io.rdbkit.inspector.survey.prefix;

import io.rdbkit.inspector.Growth;
import io.rdbkit.inspector.Prefix;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Totals by key prefix, in bounded memory. Workers fold their keys in parallel, and the tree takes them one by one in
 * the file's order, so the moments at which it merges light branches do not depend on how the file was cut up.
 */
public final class PrefixTree {
    private static final int MAX_BRANCHES = 20_000;

    private final KeyFolder folder;
    private final Branch root = new Branch(new Segment());
    private final Segment probe = new Segment();
    private int branchCount;
    private long lightByteCount;
    private boolean isExact = true;

    public PrefixTree(String separators) {
        folder = new KeyFolder(separators);
    }

    /** One worker's keys, which wait for its turn. */
    public final class Pending {
        private byte[] folded = new byte[4096];
        private int foldedSize;
        private long[] byteCounts = new long[256];
        private int count;
        private final boolean areOlder;

        /** Takes keys of the present, or of the older side of a comparison. */
        public Pending(boolean areOlder) {
            this.areOlder = areOlder;
        }

        public void add(ByteView key, long byteCount) {
            if (folded.length - foldedSize < KeyFolder.MAX_FOLDED) {
                folded = Arrays.copyOf(folded, 2 * folded.length);
            }
            if (count == byteCounts.length) {
                byteCounts = Arrays.copyOf(byteCounts, 2 * count);
            }
            foldedSize = folder.fold(key.array(), key.offset(), key.offset() + (int) key.length(), folded, foldedSize);
            byteCounts[count++] = byteCount;
        }

        /** Call it in the file's order, one worker at a time. */
        public void commit() {
            for (int i = 0, at = 0; i < count; i++) {
                at = insert(folded, at, byteCounts[i], areOlder);
            }
            count = 0;
            foldedSize = 0;
        }
    }

    private int insert(byte[] folded, int at, long byteCount, boolean isOlder) {
        Branch branch = root;
        root.add(byteCount, isOlder);
        do {
            int end = at + folded[at] + 2;
            Branch child = branch.child(probe.pointAt(folded, at + 1, end));
            if (child == null) {
                Segment name = probe.copy();
                child = new Branch(name);
                branch.children.put(name, child);
                branchCount++;
            }
            child.add(byteCount, isOlder);
            branch = child;
            at = end;
        } while (probe.separator() != 0);
        if (branchCount > MAX_BRANCHES) {
            shrink();
        }
        return at;
    }

    /** Names in crowded branches go first. Only if that is not enough do light branches go everywhere. */
    private void shrink() {
        isExact = false;
        root.fold(-1);
        for (boolean isRetry = false; (branchCount = root.size()) > MAX_BRANCHES / 2; isRetry = true) {
            lightByteCount = Math.max(isRetry ? 2 * lightByteCount : lightByteCount, root.byteCount / MAX_BRANCHES + 1);
            root.fold(lightByteCount);
        }
    }

    /** False if branches were merged before the end, in which case a name may have lost its early keys to a wildcard. */
    public boolean isExact() {
        return isExact;
    }

    /** The tree, with the largest children first and each chain of only children as one node. */
    public Prefix finish() {
        root.fold(-1);
        return describe(root, new byte[0]);
    }

    private static Prefix describe(Branch branch, byte[] pattern) {
        List<Prefix> children = new ArrayList<>();
        for (Map.Entry<Segment, Branch> child : branch.children.entrySet()) {
            Prefix described = describe(child.getValue(), child.getKey().after(pattern));
            children.add(described.children().size() == 1 ? described.children().get(0) : described);
        }
        children.sort(Comparator.comparingLong(Prefix::byteCount).reversed().thenComparing(Prefix::pattern));
        return new Node(Bytes.of(pattern), branch.keyCount, branch.byteCount, List.copyOf(children));
    }

    /** The same for a tree that has both sides of a comparison, with the largest changes first. */
    public Growth.Change finishComparison() {
        root.fold(-1);
        return compare(root, new byte[0]);
    }

    private static Growth.Change compare(Branch branch, byte[] pattern) {
        List<Growth.Change> children = new ArrayList<>();
        branch.children.forEach((segment, child) -> {
            Growth.Change change = compare(child, segment.after(pattern));
            children.add(change.children().size() == 1 ? change.children().get(0) : change);
        });
        children.sort(GroupChange.LARGEST_FIRST);
        return new GroupChange(
                Bytes.of(pattern),
                branch.olderKeyCount,
                branch.keyCount - branch.olderKeyCount,
                branch.olderByteCount,
                branch.byteCount - branch.olderByteCount,
                List.copyOf(children));
    }

    private record Node(Bytes pattern, long keyCount, long byteCount, List<Prefix> children) implements Prefix {}
}
