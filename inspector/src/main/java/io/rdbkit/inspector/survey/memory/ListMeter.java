package io.rdbkit.inspector.survey.memory;

import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Shape;
import java.io.IOException;

/** Measures lists. A server keeps the nodes that a file has, and cuts a list that has none into nodes of 8 KiB. */
final class ListMeter {
    private static final int MAX_NODE = 8192;

    private final ServerModel server;
    private final PackedSize packed;
    private long nodeCount;
    private long nodeBytes;
    /** The size of the last node, or more than a node's limit if that is a bare element. */
    private long lastNode;

    ListMeter(ServerModel server) {
        this.server = server;
        packed = new PackedSize(server);
    }

    void measure(RecordDecoder key, KeyCost cost) throws IOException {
        Layout layout = key.storedType().layout();
        nodeCount = 0;
        nodeBytes = 0;
        if (layout.shape() == Shape.NODES || layout.shape() == Shape.TAGGED_NODES) {
            keepNodes(key.value().nodes(), layout.packing(), cost);
        } else {
            cutIntoNodes(key.elements(), cost);
        }
        if (nodeCount == 1 && lastNode <= MAX_NODE && server.isAtLeast(Generation.REDIS_7_2)) {
            cost.finish(Encoding.LISTPACK, server.packed(lastNode));
        } else {
            cost.finish(Encoding.QUICKLIST, server.quicklist() + nodeBytes);
        }
    }

    private void keepNodes(NodeDecoder nodes, Packing packing, KeyCost cost) throws IOException {
        while (nodes.nextNode()) {
            if (nodes.isPlainNode()) {
                cost.elementCount++;
                cost.sawElement(nodes.member().length());
                addNode(nodes.member().length());
                lastNode = Long.MAX_VALUE;
                continue;
            }
            int count = packed.takeNode(nodes.node(), packing, 0, cost);
            if (count > 0) {
                cost.elementCount += count;
                addNode(packed.byteCount());
            }
        }
    }

    private void cutIntoNodes(Elements elements, KeyCost cost) throws IOException {
        packed.clear();
        while (elements.next()) {
            long length = elements.member().length();
            // A server guesses what an entry will take besides its text.
            long overhead = packed.encoding() == Encoding.LISTPACK ? 8 : length < 254 ? 2 : 7;
            if (!packed.isEmpty() && packed.byteCount() + length + overhead > MAX_NODE) {
                addNode(packed.byteCount());
                packed.clear();
            }
            packed.add(elements.member());
            cost.elementCount++;
            cost.sawElement(length);
        }
        if (!packed.isEmpty()) {
            addNode(packed.byteCount());
        }
    }

    private void addNode(long byteCount) {
        nodeCount++;
        nodeBytes += server.quicklistNode(byteCount);
        lastNode = byteCount;
    }
}
