package io.rdbkit.reader.decode;

import io.rdbkit.encodings.ListpackCursor;
import java.io.IOException;

/**
 * Walks and checks the entries in one node of a stream, deleted ones included.
 *
 * <pre>
 * node    live-count deleted-count n master-field(n) 0 entry...
 * entry   flags ms-delta seq-delta (value(n) | m (field value)(m)) item-count
 * </pre>
 */
public final class StreamNode {
    // The bits of an entry's flags.
    public static final int DELETED = 1;
    public static final int SAME_FIELDS = 2;

    /** The listpack items of an entry besides its fields and values: its flags and the two parts of its ID. */
    public static final int FIXED_ITEMS = 3;

    private final PackedNode node;

    /** A second cursor, which goes over the master fields again for each entry that shares them. */
    private final ListpackCursor master = new ListpackCursor();

    private final RdbString field = new RdbString();
    private final RdbString value = new RdbString();
    private long nodeMillis;
    private long nodeSequence;
    private long liveCount;
    private long deletedCount;
    private long masterFieldCount;
    private long entriesLeft;
    private long deletedSeen;

    private boolean inEntry;
    private long flags;
    private long millis;
    private long sequence;
    private long fieldCount;
    private long fieldsLeft;

    StreamNode(PackedNode node) {
        this.node = node;
    }

    void open(long idMillis, long idSequence) throws IOException {
        nodeMillis = idMillis;
        nodeSequence = idSequence;
        node.open();
        liveCount = requireCount("live entry count");
        deletedCount = requireCount("deleted entry count");
        masterFieldCount = requireCount("master field count");
        for (long i = 0; i < masterFieldCount; i++) {
            node.require("master field");
        }
        expect("end of the master fields", 0);
        entriesLeft = liveCount + deletedCount;
        deletedSeen = 0;
        inEntry = false;
        fieldsLeft = 0;
    }

    public long liveCount() {
        return liveCount;
    }

    public long deletedCount() {
        return deletedCount;
    }

    public boolean nextEntry() throws IOException {
        if (inEntry) {
            finishEntry();
        }
        if (entriesLeft == 0) {
            checkEnd();
            return false;
        }
        entriesLeft--;
        inEntry = true;
        flags = node.requireInteger("entry's flags");
        millis = nodeMillis + node.requireInteger("entry's time after the node's");
        sequence = nodeSequence + node.requireInteger("entry's sequence after the node's");
        deletedSeen += flags & DELETED;
        if (sharesFields()) {
            fieldCount = masterFieldCount;
            RdbString bytes = node.string();
            master.reset(bytes.array(), bytes.offset(), (int) bytes.length());
            for (int i = 0; i < 3; i++) { // The three counts, which open() has checked.
                master.next();
            }
        } else {
            fieldCount = requireCount("entry's field count");
        }
        fieldsLeft = fieldCount;
        return true;
    }

    public boolean nextField() throws IOException {
        if (fieldsLeft == 0) {
            return false;
        }
        fieldsLeft--;
        if (sharesFields()) {
            master.next();
            field.set(master);
        } else {
            field.set(node.require("field"));
        }
        value.set(node.require("value"));
        return true;
    }

    /** Whether the entry was deleted. A server hides it, but its bytes are still there. */
    public boolean isDeleted() {
        return (flags & DELETED) != 0;
    }

    public long millis() {
        return millis;
    }

    public long sequence() {
        return sequence;
    }

    public long fieldCount() {
        return fieldCount;
    }

    public RdbString field() {
        return field;
    }

    public RdbString value() {
        return value;
    }

    private boolean sharesFields() {
        return (flags & SAME_FIELDS) != 0;
    }

    private void finishEntry() throws IOException {
        while (fieldsLeft > 0) {
            nextField();
        }
        expect("entry's item count", FIXED_ITEMS + (sharesFields() ? fieldCount : 2 * fieldCount + 1));
        inEntry = false;
    }

    private void checkEnd() throws IOException {
        if (node.next("item after the last entry")) {
            throw node.damage("the node's end after " + (liveCount + deletedCount) + " entries", "more items");
        }
        if (deletedSeen != deletedCount) {
            throw node.damage(deletedCount + " deleted entries in the node", Long.toString(deletedSeen));
        }
    }

    private long requireCount(String name) throws IOException {
        long count = node.requireInteger(name);
        if (count < 0 || count > node.string().length()) {
            throw node.damage("a " + name + " that fits the node", Long.toString(count));
        }
        return count;
    }

    private void expect(String name, long expected) throws IOException {
        long found = node.requireInteger(name);
        if (found != expected) {
            throw node.damage(expected + " for the " + name, Long.toString(found));
        }
    }
}
