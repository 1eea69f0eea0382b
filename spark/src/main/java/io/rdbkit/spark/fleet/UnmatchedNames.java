package io.rdbkit.spark.fleet;

import io.rdbkit.converter.KeyList;
import io.rdbkit.reader.Bytes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The lines of each list of keys that no file so far had a key for. A list that was misread would otherwise pass unseen. */
final class UnmatchedNames implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Spark limits the size of all tasks' results together, and the start of a list shows whether it was understood. */
    private static final int MAX_LINES = 50_000;

    private record Lines(BitSet unmatched, long nameCount, boolean isCut) implements Serializable {}

    private final TreeMap<String, Lines> byList = new TreeMap<>();

    /** Takes what one file has left of a list. */
    void add(String name, KeyList list) {
        BitSet unmatched = new BitSet();
        list.unmatchedLines().takeWhile(line -> line <= MAX_LINES).forEach(unmatched::set);
        add(name, new Lines(unmatched, list.size(), list.unmatchedLines().anyMatch(line -> line > MAX_LINES)));
    }

    void addAll(UnmatchedNames other) {
        other.byList.forEach(this::add);
    }

    private synchronized void add(String name, Lines lines) {
        Lines before = byList.putIfAbsent(name, lines);
        if (before != null) {
            before.unmatched.and(lines.unmatched);
            byList.put(name, new Lines(before.unmatched, before.nameCount, before.isCut && lines.isCut));
        }
    }

    synchronized List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (Map.Entry<String, Lines> list : byList.entrySet()) {
            String name = Bytes.inert(list.getKey());
            Lines lines = list.getValue();
            int count = lines.unmatched.cardinality();
            if (lines.nameCount == 0) {
                warnings.add(name + " names no key.");
            } else if (count > 0) {
                warnings.add(
                        "No key matched " + (lines.isCut ? "at least " : "") + count + (count == 1 ? " name" : " names")
                                + " in " + name + "; the first is on line " + lines.unmatched.nextSetBit(0) + ".");
            }
        }
        return warnings;
    }
}
