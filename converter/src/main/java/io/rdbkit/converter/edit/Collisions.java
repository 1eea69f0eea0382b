package io.rdbkit.converter.edit;

import io.rdbkit.converter.ConvertOptions;
import io.rdbkit.reader.KeyHeader;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;

/** Which edited keys of one input could have the name of another. Only those need to be hashed and compared. */
public final class Collisions {
    private final boolean suspectsAll;

    /** The databases that get the keys of two. */
    private final int[] databases;

    /** Two names can only become one that starts with what some rule puts in front. */
    private final PrefixRules newPrefixes;

    public Collisions(ConvertOptions options) {
        suspectsAll = options.hasDuplicatePolicy()
                || options.transform().isPresent()
                || !options.renamedPrefixesByInput().isEmpty();
        Map<Integer, Integer> moves = options.movedDatabases();
        databases = moves.values().stream()
                .filter(to -> !moves.containsKey(to) || Collections.frequency(moves.values(), to) > 1)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
        newPrefixes = new PrefixRules(options.renamedPrefixes());
    }

    public boolean mayRepeat(KeyHeader edited) {
        return suspectsAll
                || Arrays.binarySearch(databases, edited.database()) >= 0
                || newPrefixes.mayHaveMade(edited.key());
    }
}
