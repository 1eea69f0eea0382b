package io.rdbkit.replay.commands;

import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandSpec;
import io.rdbkit.reader.commands.CommandTable;
import io.rdbkit.replay.keyspace.CommandError;
import io.rdbkit.replay.value.Slice;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * The names that a log's commands may read or write, in whichever database. It keeps only a 62-bit hash of each, since
 * holding a key that no command touches does no harm. Once filled, it may be asked from any thread.
 */
public final class TouchedKeys {
    /** How a log uses a name. */
    public enum Use {
        NONE,
        /** Its value may be replaced, moved or given an expiry, or be read by a pattern. */
        WHOLE,
        /** Some command looks inside its value. */
        INSIDE
    }

    private static final Set<String> ON_WHOLE_VALUES = Set.of(
            "DEL",
            "UNLINK",
            "EXPIRE",
            "EXPIREAT",
            "PEXPIRE",
            "PEXPIREAT",
            "PERSIST",
            "RENAME",
            "RENAMENX",
            "MOVE",
            "COPY",
            "RESTORE",
            "SET");

    private static final long IN_USE = 1L << 63;
    private static final long INSIDE = 1L << 62;

    /** Open addressing. A slot is 0, or a hash whose top two bits are those flags. */
    private long[] hashes = new long[1024];

    private int count;
    private final BitSet slots = new BitSet();

    /** {@code SORT} puts an element between one of these prefixes and one of its suffixes. */
    private final Map<Slice, Set<Slice>> suffixesByPrefix = new HashMap<>();

    private final Set<Integer> prefixLengths = new TreeSet<>();

    public TouchedKeys() {}

    /** Adds the keys of a command whose arguments are all in memory. */
    public void add(Command command) {
        CommandSpec spec = CommandTable.find(command.name());
        if (spec == null) {
            return;
        }
        long flags = ON_WHOLE_VALUES.contains(command.name()) ? IN_USE : IN_USE | INSIDE;
        spec.forEachKey(
                command, index -> add(new Slice(command.array(), command.start(index), command.length(index)), flags));
        try {
            switch (command.name()) {
                case "SORT" ->
                    new SortCommand(new ArgumentCursor(command)).patterns().forEach(this::add);
                case "TRIMSLOTS", "CLUSTER" -> slots.or(SlotCommands.touchedSlots(new ArgumentCursor(command)));
                default -> {}
            }
        } catch (CommandError ignored) {
            // It is met again, and reported, when the command is applied.
        }
    }

    private void add(KeyPattern pattern) {
        suffixesByPrefix
                .computeIfAbsent(pattern.prefix(), unused -> new HashSet<>())
                .add(pattern.suffix());
        prefixLengths.add(pattern.prefix().size());
    }

    private void add(Slice key, long flags) {
        long hash = key.hash() >>> 2;
        int place = placeOf(hash);
        count += hashes[place] == 0 ? 1 : 0;
        hashes[place] |= hash | flags;
        if (count > hashes.length / 4 * 3) {
            grow();
        }
    }

    private void grow() {
        long[] old = hashes;
        hashes = new long[(int) Math.min(2L * old.length, Integer.MAX_VALUE)];
        for (long hash : old) {
            if (hash != 0) {
                hashes[placeOf(hash)] = hash;
            }
        }
    }

    private int placeOf(long hash) {
        int place = (int) hash & (hashes.length - 1);
        while (hashes[place] != 0 && (hashes[place] ^ hash) << 2 != 0) {
            place = (place + 1) & (hashes.length - 1);
        }
        return place;
    }

    /** How many names the commands give outright. */
    public int count() {
        return count;
    }

    public Use useOf(Slice key) {
        long slot = hashes[placeOf(key.hash() >>> 2)];
        boolean isTouched = slot != 0
                || (!slots.isEmpty() && slots.get(SlotCommands.slotOf(key)))
                || (!prefixLengths.isEmpty() && fitsPattern(key));
        return (slot & INSIDE) != 0 ? Use.INSIDE : isTouched ? Use.WHOLE : Use.NONE;
    }

    private boolean fitsPattern(Slice key) {
        for (int length : prefixLengths) {
            if (length > key.size()) {
                return false;
            }
            for (Slice suffix : suffixesByPrefix.getOrDefault(key.before(length), Set.of())) {
                if (length + suffix.size() <= key.size() && suffix.equals(key.from(key.size() - suffix.size()))) {
                    return true;
                }
            }
        }
        return false;
    }
}
