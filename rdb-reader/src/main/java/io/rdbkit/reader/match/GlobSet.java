package io.rdbkit.reader.match;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.decode.RdbString;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Any number of patterns as {@code SCAN} reads them. A name is tried only against those whose literal start it shares,
 * so that a long list of names or prefixes costs about what one does.
 */
public final class GlobSet {
    /** Trying this many patterns in turn is faster than hashing the name. */
    private static final int MAX_UNINDEXED = 4;

    private final List<Glob> unindexed = new ArrayList<>();
    private final Set<ByteBuffer> literals = new HashSet<>();
    private final Map<ByteBuffer, List<Glob>> byStart = new HashMap<>();
    private final int[] startLengths;

    public GlobSet(Collection<Bytes> patterns) {
        for (Bytes pattern : patterns) {
            Glob glob = new Glob(pattern.toByteArray());
            ByteBuffer start = ByteBuffer.wrap(glob.literalStart());
            if (patterns.size() <= MAX_UNINDEXED) {
                unindexed.add(glob);
            } else if (glob.isLiteral()) {
                literals.add(start);
            } else {
                byStart.computeIfAbsent(start, unused -> new ArrayList<>(1)).add(glob);
            }
        }
        startLengths = byStart.keySet().stream()
                .mapToInt(ByteBuffer::remaining)
                .distinct()
                .sorted()
                .toArray();
    }

    /** Whether any pattern matches the whole of a name that is in memory. */
    public boolean matches(ByteView name) {
        if (!unindexed.isEmpty()) {
            return anyMatches(unindexed, name);
        }
        if (!literals.isEmpty() && literals.contains(start(name, (int) name.length()))) {
            return true;
        }
        for (int length : startLengths) {
            if (length <= name.length() && anyMatches(byStart.getOrDefault(start(name, length), List.of()), name)) {
                return true;
            }
        }
        return false;
    }

    /** The same for a name of any length, which it may have to load. */
    public boolean matchesAnyLength(ByteView name) throws IOException {
        if (name.isInMemory()) {
            return matches(name);
        }
        RdbString loaded = new RdbString();
        loaded.set(name.toBytes().toByteArray(), 0, (int) name.length());
        return matches(loaded);
    }

    private static ByteBuffer start(ByteView name, int length) {
        return ByteBuffer.wrap(name.array(), name.offset(), length);
    }

    private static boolean anyMatches(List<Glob> globs, ByteView name) {
        for (int i = 0; i < globs.size(); i++) {
            if (globs.get(i).matches(name)) {
                return true;
            }
        }
        return false;
    }
}
