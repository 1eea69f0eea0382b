package io.rdbkit.inspector.survey.model;

import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.Shape;
import java.io.IOException;

/** Measures lists. A server keeps the nodes that a file has, and cuts a list that has none by its settings. */
final class ListMeter {
    private static final int SMALLEST_LIMIT = 4096;
    private static final int LIMIT_WHEN_COUNTED = 8192;

    private final ServerModel server;
    private final PackedSize packed;
    private final long maxNodeBytes;
    private final long maxNodeElements;
    private final Footprint nodes = new Footprint();
    private long nodeCount;
    /** The size of the last node, or more than a node's limit if that is a bare element. */
    private long lastNode;

    ListMeter(ServerModel server) {
        this.server = server;
        packed = new PackedSize(server);
        // A positive setting counts elements. From -1 to -5 it stands for 4 KiB to 64 KiB.
        long setting = Directive.LIST_MAX_LISTPACK_SIZE.numberIn(server.settings);
        maxNodeBytes = setting < 0 ? (long) SMALLEST_LIMIT << Math.min(-setting - 1, 4) : LIMIT_WHEN_COUNTED;
        maxNodeElements = setting < 0 ? Long.MAX_VALUE : Math.max(1, setting);
    }

    void measure(RecordDecoder key, KeyCost cost) throws IOException {
        Layout layout = key.storedType().layout();
        nodeCount = 0;
        nodes.clear();
        if (layout.shape() == Shape.NODES || layout.shape() == Shape.TAGGED_NODES) {
            keepNodes(key.value().nodes(), layout.packing(), cost);
        } else {
            cutIntoNodes(key.elements(), cost);
        }
        boolean fitsOneNode = nodeCount == 1 && lastNode <= maxNodeBytes && cost.elementCount <= maxNodeElements;
        // A server that meets the oldest packed form makes a quicklist of it, however short.
        if (fitsOneNode && layout.shape() != Shape.PACKED && server.isAtLeast(Generation.REDIS_7_2)) {
            server.packed(cost.bytes, lastNode);
            cost.encoding = Encoding.LISTPACK;
        } else {
            server.quicklist(cost.bytes);
            cost.bytes.add(nodes);
            cost.encoding = Encoding.QUICKLIST;
        }
    }

    private void keepNodes(NodeDecoder stored, Packing packing, KeyCost cost) throws IOException {
        while (stored.nextNode()) {
            if (stored.isPlainNode()) {
                cost.elementCount++;
                cost.sawElement(stored.member().length());
                addNode(stored.member().length());
                lastNode = Long.MAX_VALUE;
                continue;
            }
            int count = packed.takeNode(stored.node(), packing, 0, cost);
            if (count > 0) {
                cost.elementCount += count;
                addNode(packed.byteCount());
            }
        }
    }

    private void cutIntoNodes(Elements elements, KeyCost cost) throws IOException {
        packed.clear();
        for (long inNode = 0; elements.next(); inNode++) {
            long length = elements.member().length();
            // A server guesses what an entry will take besides its text.
            long overhead = packed.encoding() == Encoding.LISTPACK ? 8 : length < 254 ? 2 : 7;
            if (inNode > 0 && (packed.byteCount() + length + overhead > maxNodeBytes || inNode == maxNodeElements)) {
                inNode = 0;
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
        server.quicklistNode(nodes, byteCount);
        lastNode = byteCount;
    }
}
