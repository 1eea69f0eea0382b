package io.rdbkit.replay.commands;

import io.rdbkit.reader.decode.HashSlot;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.replay.keyspace.Database;
import io.rdbkit.replay.keyspace.Dataset;
import io.rdbkit.replay.value.Slice;
import java.util.BitSet;

/**
 * What a cluster's node logs as slots move: Redis's {@code TRIMSLOTS} and Valkey's {@code CLUSTER FLUSHSLOT} where they
 * leave, and Valkey's {@code CLUSTER SYNCSLOTS} before and after the writes by which they arrive.
 */
public final class SlotCommands {
    private record Import(Slice name, BitSet slots) {}

    private SlotCommands() {}

    static void apply(Call call) {
        if (!call.take("SYNCSLOTS")) {
            flush(call.dataset(), readFlushedSlots(call));
        } else if (call.take("ESTABLISH")) {
            Import job = readImport(call);
            call.dataset().slotImports().begin(job.name, job.slots);
        } else {
            // If the import has failed, the log deletes its keys by commands of their own.
            expect(call, "FINISH");
            expect(call, "STATE");
            call.next();
            expect(call, "NAME");
            call.dataset().slotImports().end(call.next());
        }
    }

    /** Deletes what has arrived of the slots that are half imported, as a server does when it starts. Counts the slots. */
    public static int abandonImports(Dataset dataset) {
        BitSet slots = dataset.slotImports().unfinishedSlots();
        if (!slots.isEmpty()) {
            flush(dataset, slots);
        }
        return slots.cardinality();
    }

    private static void flush(Dataset dataset, BitSet slots) {
        for (Database database : dataset.databases().values()) {
            database.removeIf(key -> slots.get(slotOf(key)));
        }
    }

    static int slotOf(Slice key) {
        return HashSlot.of(key.array(), key.offset(), key.size());
    }

    /** The slots whose keys the command deletes, or that may have to be deleted after it. */
    static BitSet touchedSlots(ArgumentCursor call) {
        if (!call.take("SYNCSLOTS")) {
            return readFlushedSlots(call);
        }
        return call.take("ESTABLISH") ? readImport(call).slots : new BitSet();
    }

    private static Import readImport(ArgumentCursor call) {
        expect(call, "SOURCE");
        call.next();
        expect(call, "NAME");
        Import job = new Import(call.next(), new BitSet());
        expect(call, "SLOTSRANGE");
        while (call.hasNext()) {
            addRange(call, job.slots);
        }
        return job;
    }

    private static void expect(ArgumentCursor call, String word) {
        if (!call.take(word)) {
            throw call.unknownOption();
        }
    }

    private static BitSet readFlushedSlots(ArgumentCursor call) {
        BitSet slots = new BitSet();
        if (call.take("FLUSHSLOT")) {
            slots.set(nextSlot(call, 0));
            DatabaseCommands.readFlushMode(call);
        } else if (call.take("RANGES")) {
            for (long left = call.nextCount(); left > 0; left--) {
                addRange(call, slots);
            }
            call.expectEnd();
        } else {
            throw call.unknownOption();
        }
        return slots;
    }

    private static void addRange(ArgumentCursor call, BitSet slots) {
        int first = nextSlot(call, 0);
        slots.set(first, nextSlot(call, first) + 1);
    }

    private static int nextSlot(ArgumentCursor call, int min) {
        return (int) call.nextIntegerIn(min, Limits.SLOT_COUNT - 1);
    }
}
