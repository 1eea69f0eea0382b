package io.rdbkit.reader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Set;
import java.util.regex.Pattern;

/** Picks keys by their headers. Several threads call a filter at once, and in no particular order. */
@FunctionalInterface
public interface KeyFilter {

    /** Whether to keep the key. The header is borrowed for this call. */
    boolean accepts(KeyHeader header);

    /** Every key. Only with this very filter does a snapshot count as unfiltered. */
    static KeyFilter all() {
        return AllKeys.INSTANCE;
    }

    /** Keys in any of these databases. */
    static KeyFilter inDatabases(Collection<Integer> databases) {
        int[] sorted = databases.stream().mapToInt(Integer::intValue).sorted().toArray();
        return header -> Arrays.binarySearch(sorted, header.database()) >= 0;
    }

    /** Keys of any of these types. */
    static KeyFilter ofTypes(Collection<ValueType> types) {
        Set<ValueType> wanted = Set.copyOf(types);
        return header -> wanted.contains(header.type());
    }

    /** Keys whose whole name matches a pattern as in {@code SCAN}, with {@code * ? [a-z] [^a]} and backslash. */
    static KeyFilter matching(Bytes glob) {
        Glob pattern = new Glob(glob.toByteArray());
        return header -> pattern.matches(header.key());
    }

    /** The same for a pattern in UTF-8. */
    static KeyFilter matching(String glob) {
        return matching(Bytes.of(glob));
    }

    /** Keys in whose name, read as UTF-8, the expression finds a match. Anchor it to match the whole name. */
    static KeyFilter containing(Pattern regex) {
        return header -> {
            ByteView key = header.key();
            return regex.matcher(new String(key.array(), key.offset(), (int) key.length(), UTF_8))
                    .find();
        };
    }

    /** Keys whose cluster slot is set. */
    static KeyFilter inSlots(BitSet slots) {
        BitSet wanted = (BitSet) slots.clone();
        return header -> wanted.get(header.slot());
    }

    /** Keys that both filters accept. */
    default KeyFilter and(KeyFilter other) {
        return header -> accepts(header) && other.accepts(header);
    }

    /** Keys that either filter accepts. */
    default KeyFilter or(KeyFilter other) {
        return header -> accepts(header) || other.accepts(header);
    }

    /** Keys that this filter does not accept. */
    default KeyFilter negate() {
        return header -> !accepts(header);
    }
}
