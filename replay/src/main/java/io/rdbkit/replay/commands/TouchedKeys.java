package io.rdbkit.replay.commands;

import static io.rdbkit.reader.commands.CommandChains.REFUSED;
import static java.util.Objects.requireNonNull;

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

    /** Open addressing. A slot is 0, or a hash whose top two bits are those flags. */
    private long[] hashes = new long[1024];

    /** The chain of the name in each slot, or {@code REFUSED} if it is not lone. */
    private int[] chainOfSlot = new int[hashes.length];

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
        CommandSpec spec = CommandTable.find(command.name());
        if (spec == null) {
            return;
        }
        haveDatabasesChanged |= ON_DATABASES.contains(command.name());
        long flags = ON_WHOLE_VALUES.contains(command.name()) ? IN_USE : IN_USE | INSIDE;
        // A stream's commands share a clock with those of other streams.
        boolean mayBeLone = !haveDatabasesChanged
                && command.number() < MAX_CHAINED_NUMBER
                && spec.type() != ValueType.STREAM
                && !REACHING.contains(command.name());
        Slice lone = mayBeLone ? onlyKeyOf(command, spec) : null;
        if (lone != null) {
            add(lone, flags, command);
        } else {
            spec.forEachKey(command, index -> add(argument(command, index), flags, null));
        }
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

    /** The key of a command in a chain. */
    public static @Nullable Slice loneKeyOf(Command command) {
        return onlyKeyOf(command, requireNonNull(CommandTable.find(command.name())));
    }

    private static @Nullable Slice onlyKeyOf(Command command, CommandSpec spec) {
        int[] only = {0};
        spec.forEachKey(command, index -> only[0] = only[0] == 0 ? index : -1);
        return only[0] > 0 ? argument(command, only[0]) : null;
    }

    private static Slice argument(Command command, int index) {
        return new Slice(command.array(), command.start(index), command.length(index));
    }

    /** Without a command for its chain, the name is no longer lone. */
    private void add(Slice key, long flags, @Nullable Command lone) {
        long hash = key.hash() >>> 2;
        int place = placeOf(hash);
        count += hashes[place] == 0 ? 1 : 0;
        hashes[place] |= hash | flags;
        if (chainOfSlot[place] != REFUSED) {
            chainOfSlot[place] = lone == null ? REFUSED : chains.append(chainOfSlot[place], lone);
            refusedCount += chainOfSlot[place] == REFUSED ? 1 : 0;
        }
        if (count > hashes.length / 4 * 3) {
            grow();
        }
    }

    private void grow() {
        long[] oldHashes = hashes;
        int[] oldChains = chainOfSlot;
        hashes = new long[(int) Math.min(2L * oldHashes.length, Integer.MAX_VALUE)];
        chainOfSlot = new int[hashes.length];
        for (int old = 0; old < oldHashes.length; old++) {
            if (oldHashes[old] != 0) {
                int place = placeOf(oldHashes[old]);
                hashes[place] = oldHashes[old];
                chainOfSlot[place] = oldChains[old];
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

    /** How many names the commands give outright, other than lone ones. */
    public int heldCount() {
        return refusedCount;
    }

    public Use useOf(Slice key) {
        long slot = hashes[placeOf(key.hash() >>> 2)];
        return (slot & INSIDE) != 0 ? Use.INSIDE : slot != 0 || isReached(key) ? Use.WHOLE : Use.NONE;
    }

    /** The commands of a touched name, or {@code REFUSED} if it is not lone. */
    public int chainOf(Slice key) {
        return isReached(key) ? REFUSED : chainOfSlot[placeOf(key.hash() >>> 2)];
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
