package io.rdbkit.inspector.survey.memory;

import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;

/** Measures streams: their nodes, their groups, and the radix trees over both. */
final class StreamMeter {
    private final ServerModel server;
    private final RadixShape tree = new RadixShape();

    StreamMeter(ServerModel server) {
        this.server = server;
    }

    void measure(RecordDecoder key, KeyCost cost) throws IOException {
        StreamDecoder stream = key.value().stream();
        boolean isLatest = server.isAtLeast(Generation.REDIS_8_8);
        boolean hasCounters = server.isAtLeast(Generation.REDIS_7_0);

        long bytes = isLatest ? 160 : hasCounters ? 80 : server.isAtLeast(Generation.REDIS_6_2) ? 40 : 0;
        boolean inTree = false;
        for (StreamField field; (field = stream.next()) != StreamField.END; ) {
            switch (field) {
                case NODE_COUNT, PENDING_COUNT, OWNED_COUNT -> {
                    bytes += inTree ? treeBytes() : 0;
                    tree.clear();
                    inTree = true;
                }
                case NODE_ID, OWNED_ID -> tree.add(stream.millis(), stream.sequence());
                case NODE -> {
                    bytes += server.packed(stream.node().string().length());
                    findLargest(stream.entries(), cost);
                }
                case LENGTH -> cost.elementCount = stream.number();
                case GROUP_NAME -> bytes += isLatest ? 64 : hasCounters ? 40 : 32;
                case PENDING_ID -> {
                    tree.add(stream.millis(), stream.sequence());
                    bytes += isLatest ? 64 : 24;
                }
                case CONSUMER_NAME ->
                    bytes += stream.string().length() + (server.isAtLeast(Generation.REDIS_7_2) ? 32 : 24);
                default -> {}
            }
        }
        cost.finish(Encoding.STREAM, bytes + treeBytes());
    }

    private long treeBytes() {
        return server.streamTree(tree.idCount(), tree.nodeCount());
    }

    private static void findLargest(StreamNode entries, KeyCost cost) throws IOException {
        while (entries.nextEntry()) {
            while (!entries.isDeleted() && entries.nextField()) {
                cost.sawElement(
                        Math.max(entries.field().length(), entries.value().length()));
            }
        }
    }
}
