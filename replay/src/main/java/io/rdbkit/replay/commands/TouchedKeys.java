package io.rdbkit.replay.commands;

import static io.rdbkit.reader.commands.CommandChains.REFUSED;
import static io.rdbkit.replay.commands.ArgumentCursor.argument;

import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandChains;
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
import org.jspecify.annotations.Nullable;

/**
 * The names that a log's commands may read or write, in whichever database. It keeps only a 62-bit hash of each, since
 * holding a key that no command touches does no harm. Once filled, it may be asked from any thread.
 *
 * <p>A name is <i>lone</i> while its commands are few and involve nothing else, and those are kept as its chain.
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

    /** These have one key and yet reach others. */
    private static final Set<String> REACHING = Set.of("MOVE", "SORT");

    /** After one of these, a database's number may mean other keys than it does in the snapshot. */
    private static final Set<String> ON_DATABASES = Set.of("FLUSHDB", "FLUSHALL", "SWAPDB");

    /** A replay keeps a bit for each command up to the last that is in a chain. */
    private static final int MAX_CHAINED_NUMBER = 1 << 26;

    private static final long IN_USE = 1L << 63;
    private static final long INSIDE = 1L << 62;

    /** What adding a command needs to know of its name. */
    private record Kind(CommandSpec spec, long flags, boolean changesDatabases, boolean mayBeLone) {}

    /**
     * Open addressing, with two longs in each slot so that one fetch from memory serves both. The first is 0, or a hash
     * whose top two bits are those flags. The second is the name's chain, or {@code REFUSED} if it is not lone.
     */
    private long[] table = new long[2048];

    private final Map<String, Kind> kinds = new HashMap<>();
    private final CommandChains chains;
    private boolean haveDatabasesChanged;
    private int count;
    private int refusedCount;
    private final BitSet slots = new BitSet();

    /** {@code SORT} puts an element between one of these prefixes and one of its suffixes. */
    private final Map<Slice, Set<Slice>> suffixesByPrefix = new HashMap<>();

    private final Set<Integer> prefixLengths = new TreeSet<>();

    public TouchedKeys(CommandChains chains) {
        this.chains = chains;
    }

    /** Adds the keys of a command whose arguments are all in memory. */
    public void add(Command command) {
        Kind kind = kinds.computeIfAbsent(command.name(), TouchedKeys::kindOf);
        if (kind == null) {
            return;
        }
        haveDatabasesChanged |= kind.changesDatabases;
        if (kind.mayBeLone
                && !haveDatabasesChanged
                && command.number() < MAX_CHAINED_NUMBER
                && hasOneKey(command, kind.spec)) {
            add(loneKeyOf(command), kind.flags, command);
            return;
        }
        kind.spec.forEachKey(command, index -> add(argument(command, index), kind.flags, null));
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

    private static @Nullable Kind kindOf(String name) {
        CommandSpec spec = CommandTable.find(name);
        // A stream's commands share a clock with those of other streams.
        return spec == null
                ? null
                : new Kind(
                        spec,
                        ON_WHOLE_VALUES.contains(name) ? IN_USE : IN_USE | INSIDE,
                        ON_DATABASES.contains(name),
                        spec.type() != ValueType.STREAM && !REACHING.contains(name));
    }

    /** The key of a command in a chain. */
    public static Slice loneKeyOf(Command command) {
        return argument(command, 1);
    }

    /** Whether the first argument is a key and no other is. */
    private static boolean hasOneKey(Command command, CommandSpec spec) {
        long[] sum = {0};
        spec.forEachKey(command, index -> sum[0] += index);
        return sum[0] == 1;
    }

    /** Without a command for its chain, the name is no longer lone. */
    private void add(Slice key, long flags, @Nullable Command lone) {
        long hash = key.hash() >>> 2;
        int place = placeOf(hash);
        count += table[place] == 0 ? 1 : 0;
        table[place] |= hash | flags;
        if (table[place + 1] != REFUSED) {
            table[place + 1] = lone == null ? REFUSED : chains.append(table[place + 1], lone);
            refusedCount += table[place + 1] == REFUSED ? 1 : 0;
        }
        if (count > table.length / 8 * 3) {
            grow();
        }
    }

    private void grow() {
        long[] old = table;
        table = new long[(int) Math.min(2L * old.length, Integer.MAX_VALUE)];
        for (int at = 0; at < old.length; at += 2) {
            if (old[at] != 0) {
                int place = placeOf(old[at]);
                table[place] = old[at];
                table[place + 1] = old[at + 1];
            }
        }
    }

    private int placeOf(long hash) {
        int place = (2 * (int) hash) & (table.length - 1);
        while (table[place] != 0 && (table[place] ^ hash) << 2 != 0) {
            place = (place + 2) & (table.length - 1);
        }
        return place;
    }

    /** How many names the commands give outright, other than lone ones. */
    public int heldCount() {
        return refusedCount;
    }

    public Use useOf(Slice key) {
        long slot = table[placeOf(key.hash() >>> 2)];
        return (slot & INSIDE) != 0 ? Use.INSIDE : slot != 0 || isReached(key) ? Use.WHOLE : Use.NONE;
    }

    /** The commands of a touched name, or {@code REFUSED} if it is not lone. */
    public long chainOf(Slice key) {
        return isReached(key) ? REFUSED : table[placeOf(key.hash() >>> 2) + 1];
    }

    public CommandChains chains() {
        return chains;
    }

    /** Whether a command may use the key without naming it. */
    private boolean isReached(Slice key) {
        return (!slots.isEmpty() && slots.get(SlotCommands.slotOf(key)))
                || (!prefixLengths.isEmpty() && fitsPattern(key));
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
