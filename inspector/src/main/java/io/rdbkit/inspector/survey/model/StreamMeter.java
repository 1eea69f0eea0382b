package io.rdbkit.inspector.survey.model;

import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;

/** Measures streams: their nodes, their groups, and the radix trees over both. */
final class StreamMeter {
    private static final int PRODUCER = 24;
    private static final int MESSAGE_HEAD = 32;

    private final ServerModel server;
    private final boolean isRedis8;

    /** The tree of IDs that is being read: of the nodes, of a group's pending entries, or of a consumer's. */
    private final RadixShape ids;

    private boolean areIdsOfGroup;
    private final RadixShape groups;
    private final RadixShape consumers;
    private final RadixShape producers;
    private final PendingIndex pendingIndex = new PendingIndex();

    StreamMeter(ServerModel server) {
        this.server = server;
        isRedis8 = server.isAtLeast(Generation.REDIS_8_8);
        ids = new RadixShape(server.allocator);
        groups = new RadixShape(server.allocator);
        consumers = new RadixShape(server.allocator);
        producers = new RadixShape(server.allocator);
    }

    void measure(RecordDecoder key, KeyCost cost) throws IOException {
        StreamDecoder stream = key.value().stream();
        Footprint sum = cost.bytes;
        cost.encoding = Encoding.STREAM;
        server.streamHead(sum);
        ids.clear();
        areIdsOfGroup = false;
        groups.clear();
        producers.clear();
        pendingIndex.clear();
        for (StreamField field; (field = stream.next()) != StreamField.END; ) {
            switch (field) {
                case NODE_ID, OWNED_ID -> ids.addId(stream.millis(), stream.sequence());
                case NODE -> {
                    server.packed(sum, stream.node().string().length());
                    findLargest(stream.entries(), cost);
                }
                case LENGTH -> cost.elementCount = stream.number();
                case GROUP_NAME -> startGroup(stream.string(), sum);
                case PENDING_COUNT, OWNED_COUNT -> {
                    closeIds(sum);
                    areIdsOfGroup = field == StreamField.PENDING_COUNT;
                }
                case PENDING_ID -> {
                    ids.addId(stream.millis(), stream.sequence());
                    if (isRedis8) {
                        pendingIndex.addId(stream.millis(), stream.sequence());
                    }
                    server.pendingEntry(sum);
                }
                case CONSUMER_NAME -> {
                    addName(stream.string(), consumers);
                    server.streamConsumer(sum, stream.string().length());
                }
                case PRODUCER_NAME, MESSAGE_NAME -> addIdempotency(field, stream.string(), sum);
                default -> {}
            }
        }
        closeIds(sum);
        if (groups.keyCount() > 0) {
            server.sideTree(sum, consumers.finish());
            server.sideTree(sum, groups.finish());
        }
        if (producers.keyCount() > 0) {
            server.sideTree(sum, producers.finish());
        }
        if (isRedis8) {
            pendingIndex.addTo(sum, server.allocator);
        }
    }

    private void startGroup(RdbString name, Footprint sum) throws IOException {
        if (groups.keyCount() > 0) {
            server.sideTree(sum, consumers.finish());
        }
        consumers.clear();
        addName(name, groups);
        server.streamGroup(sum);
    }

    private void closeIds(Footprint sum) {
        server.idTree(sum, ids.finish());
        if (areIdsOfGroup) {
            pendingIndex.addGroup(ids);
        }
        ids.clear();
    }

    private void addIdempotency(StreamField field, RdbString name, Footprint sum) throws IOException {
        if (isRedis8 && field == StreamField.PRODUCER_NAME) {
            addName(name, producers);
            sum.add(server.round(PRODUCER), server.round(PRODUCER) + server.round(56));
        } else if (isRedis8) {
            long message = server.round(MESSAGE_HEAD + name.length());
            sum.add(message, message + 2 * ServerModel.POINTER);
        }
    }

    private static void addName(RdbString name, RadixShape tree) throws IOException {
        name.expand();
        if (name.isInMemory()) {
            tree.add(name.array(), name.offset(), (int) name.length());
        } else {
            tree.addId(0, name.length());
        }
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
