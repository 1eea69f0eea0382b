package io.rdbkit.reader;

import io.rdbkit.encodings.Crc64;
import io.rdbkit.reader.match.BoundedRegex;
import io.rdbkit.reader.match.GlobSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Picks keys by their headers. Several threads call a filter at once, and in no particular order. */
@FunctionalInterface
public interface KeyFilter {

    /** Whether to keep the key. The header is borrowed for this call. */
    boolean accepts(KeyHeader header);

    /** Whether function libraries pass too. They do unless the filter is built on {@link #noFunctions()}. */
    default boolean acceptsFunctions() {
        return true;
    }

    /** Whether it may refuse a key. Only {@link #all()} and {@link #noFunctions()} are known not to. */
    default boolean picksKeys() {
        return true;
    }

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
        return matchingAny(List.of(glob));
    }

    /** The same for a pattern in UTF-8. */
    static KeyFilter matching(String glob) {
        return matching(Bytes.of(glob));
    }

    /** Keys that match any of the patterns. Many names or prefixes cost about what one does. */
    static KeyFilter matchingAny(Collection<Bytes> globs) {
        GlobSet patterns = new GlobSet(globs);
        return header -> patterns.matches(header.key());
    }

    /**
     * Keys in whose name, read as UTF-8, the expression finds a match. Anchor it to match the whole name. The filter
     * throws {@link UsageException} for a name on which the expression would backtrack without end.
     */
    static KeyFilter containing(Pattern regex) {
        BoundedRegex bounded = new BoundedRegex(regex);
        return header -> bounded.isFoundIn(header.key());
    }

    /** Keys that have an expiry, past or future. */
    static KeyFilter expiring() {
        return header -> header.expiresAtMillis() != KeyHeader.NO_EXPIRY;
    }

    /**
     * About this share of the keys, from 0 to 1. A hash of the name alone decides, so every run and every snapshot
     * gives the same keys, and a larger sample holds a smaller one.
     */
    static KeyFilter sample(double share) {
        if (!(share >= 0 && share <= 1)) {
            throw new UsageException("a sample is from 0 to 1 of the keys, not " + share + ".");
        }
        return header -> {
            ByteView key = header.key();
            // A CRC is linear, so names in a series would be picked in a pattern. Multiplying breaks that up.
            long hash = Crc64.update(-1, key.array(), key.offset(), (int) key.length());
            hash = (hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L;
            hash = (hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L;
            return (hash >>> 11) * 0x1p-53 < share;
        };
    }

    /** Every key, and no function library. */
    static KeyFilter noFunctions() {
        return NoFunctions.INSTANCE;
    }

    /** Keys whose cluster slot is set. */
    static KeyFilter inSlots(BitSet slots) {
        BitSet wanted = (BitSet) slots.clone();
        return header -> wanted.get(header.slot());
    }

    /** Keys that both filters accept. */
    default KeyFilter and(KeyFilter other) {
        return new Junction(this, other, true);
    }

    /** Keys that either filter accepts. */
    default KeyFilter or(KeyFilter other) {
        return new Junction(this, other, false);
    }

    /** Keys that this filter does not accept. What it says of function libraries stays. */
    default KeyFilter negate() {
        KeyFilter opposite = header -> !accepts(header);
        return acceptsFunctions() ? opposite : opposite.and(noFunctions());
    }
}
