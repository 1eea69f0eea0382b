package io.rdbkit.inspector.damage.log;

import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.commands.Command;
import io.rdbkit.reader.commands.CommandTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the writes that may depend on a lost one. What is lost may have changed any key, so every key is in doubt until
 * a command replaces it whole. A write that builds on a key in doubt, such as {@code INCR}, is listed once for that key.
 */
final class DependentWrites {
    /** When this many keys have been remembered they are forgotten, which only lists more writes than it need. */
    private static final int MAX_KEYS = 50_000;

    private static final int MAX_KEY_BYTES = 256;
    private static final Set<String> REPLACING = Set.of("SETEX", "PSETEX", "MSET", "GETSET", "DEL", "UNLINK", "GETDEL");
    private static final List<String> SET_CONDITIONS = List.of("NX", "XX", "KEEPTTL", "IFEQ", "IFNE", "IFDEQ", "IFDNE");

    private record Key(int database, Bytes name) {}

    private enum State {
        REPLACED,
        LISTED
    }

    private final LogFindings findings;
    private final Map<Key, State> states = new HashMap<>();
    private boolean hasDoubts;

    DependentWrites(LogFindings findings) {
        this.findings = findings;
    }

    void noteLoss() {
        hasDoubts = true;
        states.values().removeIf(state -> state == State.REPLACED);
    }

    void add(Command command, long start, long end, String place) throws IOException {
        if (command.name().equals("FLUSHALL")) {
            hasDoubts = false;
            states.clear();
        } else if (command.name().equals("SWAPDB")) {
            states.clear();
        }
        if (!hasDoubts) {
            return;
        }
        List<Key> keys = new ArrayList<>();
        boolean readsDoubt = false;
        for (int index : CommandTable.likelyKeys(command).stream().toArray()) {
            // A long name stands for no other: it is cut, and so never counts as replaced.
            Key key = new Key(command.database(), command.head(index, MAX_KEY_BYTES + 1));
            keys.add(key);
            readsDoubt |= states.get(key) != State.REPLACED;
        }
        boolean replaces = replaces(command);
        for (Key key : keys) {
            if (states.size() >= MAX_KEYS) {
                states.clear();
            }
            if (replaces && key.name.length() <= MAX_KEY_BYTES) {
                states.put(key, State.REPLACED);
            } else if (!replaces && readsDoubt && states.put(key, State.LISTED) != State.LISTED) {
                findings.dependent(start, end, key.database, key.name, command.name() + place);
            }
        }
    }

    boolean hasDoubts() {
        return hasDoubts;
    }

    private static boolean replaces(Command command) {
        return switch (command.name()) {
            case "SET" -> SET_CONDITIONS.stream().noneMatch(word -> command.hasFrom(3, word));
            case "RESTORE" -> command.hasFrom(4, "REPLACE");
            default -> REPLACING.contains(command.name());
        };
    }
}
