package io.rdbkit.inspector.text.imports;

import io.rdbkit.encodings.internal.EntryWriter;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.StreamId;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Packs a stream's entries into nodes, whose layout {@link StreamNode} gives, at a server's default sizes. */
final class StreamEntries {
    static final StreamId ZERO = new StreamId(0, 0);

    private static final int MAX_NODE_ENTRIES = 100;
    private static final int MAX_NODE_BYTES = 4096;
    private static final int SAME_FIELDS = 2;
    private static final int FIXED_ITEMS = 3;

    /** Its fields and values alternate. */
    private record Entry(StreamId id, List<byte[]> strings) {}

    long count;
    StreamId firstId = ZERO;
    StreamId topId = ZERO;

    private final ElementInput element;
    private final ListpackWriter node = new ListpackWriter();
    private final List<Entry> waiting = new ArrayList<>();
    private long waitingBytes;
    private long entryBytes;

    StreamEntries(ElementInput element) {
        this.element = element;
    }

    void clear() {
        count = 0;
        firstId = ZERO;
        topId = ZERO;
    }

    void read(JsonInput in, Section nodes) throws IOException {
        in.expectArray("an array of entries");
        while (in.nextItem()) {
            Entry entry = readEntry(in);
            if (entry.id.compareTo(topId) <= 0) {
                throw in.errorIn(Field.ID, "an ID greater than " + topId, entry.id.toString());
            }
            topId = entry.id;
            firstId = count++ == 0 ? topId : firstId;
            if (waiting.size() == MAX_NODE_ENTRIES || waitingBytes + entryBytes > MAX_NODE_BYTES) {
                writeNode(nodes);
            }
            waiting.add(entry);
            waitingBytes += entryBytes;
        }
        writeNode(nodes);
    }

    private Entry readEntry(JsonInput in) throws IOException {
        Fields fields = new Fields(in, Field.ID, Field.FIELDS);
        StreamId id = ZERO;
        List<byte[]> strings = new ArrayList<>();
        for (Field field; (field = fields.next()) != null; ) {
            if (field == Field.ID) {
                id = Numbers.id(in);
            } else {
                readPairs(in, strings);
            }
        }
        fields.require(Field.ID, Field.FIELDS);
        return new Entry(id, strings);
    }

    private void readPairs(JsonInput in, List<byte[]> strings) throws IOException {
        entryBytes = 0;
        for (element.begin(ValueType.HASH, in); element.next(in); ) {
            element.refuseExpiry(in);
            entryBytes += element.member.length() + element.value.length() + 4;
            if (entryBytes >= EntryWriter.MAX_BYTE_COUNT) {
                throw in.error(RdbException.Kind.LIMIT, "an entry of under 1 GiB", "a larger one");
            }
            strings.add(element.member.toArray(in));
            strings.add(element.value.toArray(in));
        }
        if (strings.isEmpty()) {
            throw in.error("at least one field", "none");
        }
    }

    private void writeNode(Section nodes) throws IOException {
        if (waiting.isEmpty()) {
            return;
        }
        Entry master = waiting.get(0);
        node.start();
        node.addInteger(waiting.size());
        node.addInteger(0); // None is deleted.
        node.addInteger(master.strings.size() / 2);
        add(master.strings, 0, 2);
        node.addInteger(0);
        waiting.forEach(entry -> add(entry, master));
        node.finish();
        nodes.add().writeLength(2 * Long.BYTES);
        nodes.out.writeLongBe(master.id.millis());
        nodes.out.writeLongBe(master.id.sequence());
        nodes.out.writeString(node);
        waiting.clear();
        waitingBytes = 0;
    }

    private void add(Entry entry, Entry master) {
        int size = entry.strings.size();
        boolean sharesFields = size == master.strings.size();
        for (int i = 0; i < size && sharesFields; i += 2) {
            sharesFields = Arrays.equals(entry.strings.get(i), master.strings.get(i));
        }
        node.addInteger(sharesFields ? SAME_FIELDS : 0);
        node.addInteger(entry.id.millis() - master.id.millis());
        node.addInteger(entry.id.sequence() - master.id.sequence());
        if (sharesFields) {
            add(entry.strings, 1, 2);
        } else {
            node.addInteger(size / 2);
            add(entry.strings, 0, 1);
        }
        node.addInteger(FIXED_ITEMS + (sharesFields ? size / 2 : size + 1));
    }

    private void add(List<byte[]> strings, int first, int step) {
        for (int i = first; i < strings.size(); i += step) {
            node.add(strings.get(i), 0, strings.get(i).length);
        }
    }
}
