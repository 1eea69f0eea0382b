package io.rdbkit.replay.commands;

import io.rdbkit.reader.decode.HashSlot;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.keyspace.Keyspace;
import io.rdbkit.replay.value.Slice;
import java.util.BitSet;

/** What is done to whole databases, or to whole slots of a cluster. */
final class DatabaseCommands {
    private DatabaseCommands() {}

    static void flush(Call call) {
        readFlushMode(call);
        call.keyspace().databases().remove(call.databaseNumber());
    }

    /** Function libraries stay. */
    static void flushAll(Call call) {
        readFlushMode(call);
        call.keyspace().databases().clear();
    }

    static void readFlushMode(ArgumentCursor call) {
        boolean unused = call.take("SYNC") || call.take("ASYNC");
        call.expectEnd();
    }

    static void swap(Call call) {
        Keyspace keyspace = call.keyspace();
        int first = call.nextDatabaseNumber();
        int second = call.nextDatabaseNumber();
        Database wasFirst = keyspace.database(first);
        keyspace.databases().put(first, keyspace.database(second));
        keyspace.databases().put(second, wasFirst);
    }

    /** Redis's {@code TRIMSLOTS} and Valkey's {@code CLUSTER FLUSHSLOT}, which follow the move of slots to another node. */
    static void flushSlots(Call call) {
        BitSet slots = readSlots(call);
        for (Database database : call.keyspace().databases().values()) {
            database.removeIf(key -> slots.get(slotOf(key)));
        }
    }

    static int slotOf(Slice key) {
        return HashSlot.of(key.array(), key.offset(), key.size());
    }

    static BitSet readSlots(ArgumentCursor call) {
        BitSet slots = new BitSet();
        if (call.take("FLUSHSLOT")) {
            slots.set(nextSlot(call, 0));
            readFlushMode(call);
        } else if (call.take("RANGES")) {
            for (long left = call.nextCount(); left > 0; left--) {
                int first = nextSlot(call, 0);
                slots.set(first, nextSlot(call, first) + 1);
            }
            call.expectEnd();
        } else {
            throw call.unknownOption();
        }
        return slots;
    }

    private static int nextSlot(ArgumentCursor call, int min) {
        return (int) call.nextIntegerIn(min, Limits.SLOT_COUNT - 1);
    }
}
