package io.rdbkit.converter.encode;

import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.encodings.internal.ListpackFormat;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;

/** Packs a stream's entries into nodes, whose layout {@link StreamNode} gives, at a server's default sizes. */
final class StreamNodes {
    private static final int MAX_NODE_ENTRIES = 100;
    private static final int MAX_NODE_BYTES = 4096;

    /** About what a listpack adds to each string. */
    static final int STRING_OVERHEAD = 2;

    private final Section nodes;
    private final ListpackWriter node = new ListpackWriter();

    /** The fields and values, alternating, of the entry that is being given and of the node's first entry. */
    private StringRow entry = new StringRow();

    private StringRow master = new StringRow();

    private long masterMillis;
    private long masterSequence;
    private int entryCount;
    private long byteCount;

    StreamNodes(Section nodes) {
        this.nodes = nodes;
    }

    void begin() {
        entry.clear();
        entryCount = 0;
    }

    void field(ByteView field, ByteView value) throws IOException {
        if (entryByteCount() + field.length() + value.length() + 2 * STRING_OVERHEAD >= EntryWriter.MAX_BYTE_COUNT) {
            throw new RdbException(RdbException.Kind.LIMIT, -1, "an entry of under 1 GiB", "a larger one");
        }
        entry.add(field);
        entry.add(value);
    }

    private long entryByteCount() {
        return entry.byteCount() + (long) STRING_OVERHEAD * entry.count();
    }

    void endEntry(long millis, long sequence) throws IOException {
        if (entryCount == MAX_NODE_ENTRIES || byteCount + entryByteCount() > MAX_NODE_BYTES) {
            endNode();
        }
        boolean isMaster = entryCount++ == 0;
        if (isMaster) {
            beginNode(millis, sequence);
        }
        byteCount += entryByteCount();
        boolean sharesFields = isMaster || hasMasterFields();
        int size = entry.count();
        node.addInteger(sharesFields ? StreamNode.SAME_FIELDS : 0);
        node.addInteger(millis - masterMillis);
        node.addInteger(sequence - masterSequence);
        if (sharesFields) {
            addStrings(1, 2);
        } else {
            node.addInteger(size / 2);
            addStrings(0, 1);
        }
        node.addInteger(StreamNode.FIXED_ITEMS + (sharesFields ? size / 2 : size + 1));
        if (isMaster) {
            StringRow spare = master;
            master = entry;
            entry = spare;
        }
        entry.clear();
    }

    private void beginNode(long millis, long sequence) {
        masterMillis = millis;
        masterSequence = sequence;
        byteCount = 0;
        node.start();
        node.addInteger(0); // The count of live entries, which endNode fills in.
        node.addInteger(0); // None is deleted.
        node.addInteger(entry.count() / 2);
        addStrings(0, 2);
        node.addInteger(0);
    }

    private boolean hasMasterFields() {
        boolean isSame = entry.count() == master.count();
        for (int i = 0; isSame && i < entry.count(); i += 2) {
            isSame = entry.compare(i, master, i) == 0;
        }
        return isSame;
    }

    private void addStrings(int first, int step) {
        for (int i = first; i < entry.count(); i += step) {
            entry.addTo(node, i);
        }
    }

    void endNode() throws IOException {
        if (entryCount > 0) {
            // A listpack stores any number under 128 as that one byte, so the count can be changed in place.
            node.array()[ListpackFormat.HEADER_SIZE] = (byte) entryCount;
            node.finish();
            nodes.add().writeLength(2 * Long.BYTES);
            nodes.out.writeRawId(masterMillis, masterSequence);
            nodes.out.writeString(node);
            entryCount = 0;
        }
    }
}
