package io.rdbkit.inspector.check.diff;

import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.buffer.OutputBuffer;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RecordDecoder;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Hashes the commonest values as they lie in the file: a string as its stored bytes, and a ziplist or a listpack as its
 * entries in their order. That takes half the time of hashing each element by itself. Equal hashes still mean equal
 * data, but unequal ones mean nothing, so this can only prove that a conversion changed nothing.
 */
final class StoredOrder {
    /** What {@link #walk} returns for a value that it has left unread. */
    static final long DECLINED = -2;

    private static final int MAX_STRING_LENGTH = 64 * 1024;

    private final KeyedHash hash;
    private final Items items;
    private final OutputBuffer stored = new OutputBuffer(OutputStream.nullOutputStream(), Integer.MAX_VALUE);

    StoredOrder(KeyedHash hash, Items items) {
        this.hash = hash.fork();
        this.items = items;
    }

    /** Makes one item of the key's value, and returns its size or {@link RecordWalk#NO_DATA}. */
    long walk(RecordDecoder key) throws IOException {
        Layout layout = key.storedType().layout();
        long size;
        hash.begin().add(key.type().label().hashCode());
        if (key.type() == ValueType.STRING) {
            size = key.value().peekStringLength();
            if (size < 0 || size > MAX_STRING_LENGTH) {
                return DECLINED;
            }
            stored.setSize(0);
            key.copyValueTo(stored);
            hash.add(stored.array(), 0, stored.size());
        } else if ((layout.packing() == Packing.ZIPLIST || layout.packing() == Packing.LISTPACK)
                && key.type() != ValueType.STREAM
                && !layout.usesTemplate()
                && !key.value().mayHaveElementExpiries()) {
            size = addEntries(key.value().nodes());
            if (size == 0) {
                return RecordWalk.NO_DATA;
            }
        } else {
            return DECLINED;
        }
        hash.end();
        items.begin(ItemKind.STORED_ORDER)
                .content(hash.high())
                .content(hash.low())
                .end();
        return size;
    }

    private long addEntries(NodeDecoder nodes) throws IOException {
        long count = 0;
        while (nodes.nextNode()) {
            if (nodes.isPlainNode()) {
                nodes.member().expand();
                hash.add(nodes.member());
                count++;
            } else {
                count += addEntries(nodes.node());
            }
        }
        return count;
    }

    private int addEntries(PackedNode node) throws IOException {
        int count = 0;
        for (EntryCursor entry = node.open(); node.next("entry"); count++) {
            if (entry.isInteger()) {
                hash.addInteger(entry.integer());
            } else {
                hash.add(entry.array(), entry.dataOffset(), entry.dataLength());
            }
        }
        return count;
    }
}
