package io.rdbkit.converter.encode;

import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.RepeatedNames;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.decode.RdbString;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Checks that the names within one value differ. Most values have few, which are compared in memory. Any more go to a
 * {@link RepeatedNames}, whose keyed hash no input can slow down.
 */
final class DistinctNames implements Closeable {
    private static final int MAX_HELD_NAMES = 512;
    private static final int MAX_HELD_NAME_BYTES = 100;
    private static final int SLOT_BITS = 11;

    private final String noun;
    private final RepeatedNames finder;
    private final StringRow held = new StringRow();
    private final RdbString view = new RdbString();

    /** Open addressing. A slot is in use if it is {@link #firstMark} plus a held name's number. */
    private final long[] slots = new long[1 << SLOT_BITS];

    private long firstMark = 1;
    private boolean usesFinder;
    private @Nullable Bytes repeat;

    DistinctNames(String noun, KeyedHash hash, int memoryBytes) {
        this.noun = noun;
        finder = new RepeatedNames(hash, memoryBytes);
    }

    void add(ByteView name) throws IOException {
        if (!usesFinder && (held.count() == MAX_HELD_NAMES || name.length() > MAX_HELD_NAME_BYTES)) {
            usesFinder = true;
            for (int i = 0; i < held.count(); i++) {
                addToFinder(held.lend(i, view));
            }
        }
        if (usesFinder) {
            addToFinder(name);
            return;
        }
        int index = held.count();
        held.add(name);
        int slot = held.hash(index) >>> (Integer.SIZE - SLOT_BITS);
        for (; slots[slot] >= firstMark; slot = (slot + 1) % slots.length) {
            if (repeat == null && held.compare(index, held, (int) (slots[slot] - firstMark)) == 0) {
                repeat = name.toBytes();
            }
        }
        slots[slot] = firstMark + index;
    }

    private void addToFinder(ByteView name) throws IOException {
        if (name.isInMemory()) {
            int length = (int) name.length();
            finder.begin(0).add(name.array(), name.offset(), length);
            finder.end(name.array(), name.offset(), Math.min(length, MAX_HELD_NAME_BYTES), 0);
        } else {
            finder.begin(0).add(name.open(), name.length());
            finder.end(name.open().readNBytes(MAX_HELD_NAME_BYTES), 0);
        }
    }

    /** Refuses the first repeat, if there is one, and starts afresh. */
    void check(String part, Objection objection) throws IOException {
        RepeatedNames.Repeat found = usesFinder ? finder.first() : null;
        Bytes name = found == null ? repeat : found.name();
        firstMark += held.count();
        held.clear();
        usesFinder = false;
        repeat = null;
        if (name != null) {
            throw objection.to(part, "each " + noun + " once", "\"" + name + "\" twice");
        }
    }

    @Override
    public void close() throws IOException {
        finder.close();
    }
}
