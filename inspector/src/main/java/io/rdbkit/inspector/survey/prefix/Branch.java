package io.rdbkit.inspector.survey.prefix;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A node of the prefix tree, with the totals of all keys under it. */
final class Branch {
    /** With more children than this, their names are taken for ids, except those that hold 1% of the bytes. */
    private static final int MAX_NAMES = 100;

    long keyCount;
    long byteCount;

    /** In a tree that compares two sides, the part of those totals that the older side has. */
    long olderKeyCount;

    long olderByteCount;
    final Map<Segment, Branch> children = new HashMap<>(2);
    private boolean isCrowded;
    private Segment name;
    private @Nullable Branch latestChild;

    Branch(Segment name) {
        this.name = name;
    }

    /** The child of this name, if there is one. Most branches have a single child, which this finds without hashing. */
    @Nullable
    Branch child(Segment name) {
        if (latestChild == null || !latestChild.name.equals(name)) {
            latestChild = children.get(name);
        }
        return latestChild;
    }

    void add(long keyByteCount, boolean isOlder) {
        keyCount++;
        byteCount += keyByteCount;
        if (isOlder) {
            olderKeyCount++;
            olderByteCount += keyByteCount;
        }
    }

    /** Merges the light children of each crowded branch, and any children of at most {@code minByteCount}. */
    void fold(long minByteCount) {
        latestChild = null;
        if (children.isEmpty()) {
            return;
        }
        isCrowded |= children.size() > MAX_NAMES;
        long limit = Math.max(minByteCount, isCrowded ? byteCount / MAX_NAMES : -1);
        List<Map.Entry<Segment, Branch>> light = takeChildren(limit, false);
        for (Map.Entry<Segment, Branch> child : light) {
            adopt(Segment.wildcard(child.getKey().separator()), child.getValue());
        }
        // What is still light after merging gives up its structure, so that the tree shrinks whatever the keys are.
        for (Map.Entry<Segment, Branch> child : takeChildren(minByteCount, true)) {
            child.getValue().children.clear();
            adopt(Segment.wildcard((byte) 0), child.getValue());
        }
        for (Branch child : children.values()) {
            child.fold(minByteCount);
        }
    }

    private List<Map.Entry<Segment, Branch>> takeChildren(long maxByteCount, boolean wildcards) {
        List<Map.Entry<Segment, Branch>> taken = new ArrayList<>();
        children.entrySet()
                .removeIf(child -> child.getValue().byteCount <= maxByteCount
                        && child.getKey().isWildcard() == wildcards
                        && taken.add(Map.entry(child.getKey(), child.getValue())));
        return taken;
    }

    private void adopt(Segment childName, Branch other) {
        other.name = childName;
        Branch own = children.putIfAbsent(childName, other);
        if (own != null) {
            own.keyCount += other.keyCount;
            own.byteCount += other.byteCount;
            own.olderKeyCount += other.olderKeyCount;
            own.olderByteCount += other.olderByteCount;
            own.isCrowded |= other.isCrowded;
            other.children.forEach(own::adopt);
        }
    }

    int size() {
        int size = 1;
        for (Branch child : children.values()) {
            size += child.size();
        }
        return size;
    }
}
