package io.rdbkit.inspector.survey.model;

import io.rdbkit.converter.Target;
import io.rdbkit.inspector.Allocator;
import io.rdbkit.inspector.ServerSettings;

/**
 * Redis from 8.2 on. A key's name lies in its object, a short value beside its key or field, and a member in its skip
 * list node, so no table has values. {@code MEMORY USAGE} still counts three pointers for each entry.
 */
final class Redis8Model extends ServerModel {
    private static final int CACHE_LINE = 64;
    private static final int MAX_EMBEDDED_PAIR = 128;

    Redis8Model(Target target, Allocator allocator, ServerSettings settings) {
        super(target, allocator, settings);
    }

    @Override
    void key(Footprint sum, long nameLength, boolean expires) {
        sum.add(round(objectWithName(nameLength, expires)));
    }

    @Override
    void integerKey(Footprint sum, long nameLength, boolean expires, long value) {
        key(sum, nameLength, expires);
    }

    @Override
    Encoding stringKey(Footprint sum, long nameLength, boolean expires, long length) {
        // The test takes every name's header for the shortest, and leaves the expiry out.
        if (OBJECT + nameLength + 3 + withLongHeader(length) > CACHE_LINE) {
            return rawStringKey(sum, nameLength, expires, length);
        }
        sum.add(round(objectWithName(nameLength, expires) + withLongHeader(length)));
        return Encoding.EMBSTR;
    }

    @Override
    void string(Footprint sum, long length) {
        long allocated = round(bareString(length));
        // The server goes by the header, and the shortest has no room to record spare bytes.
        sum.add(length > 0 && length < 32 ? bareString(length) : allocated, allocated);
    }

    @Override
    void packed(Footprint sum, long byteCount) {
        struct(sum, byteCount);
    }

    @Override
    void listpackWithExpiries(Footprint sum, long byteCount) {
        packed(sum, byteCount);
        struct(sum, 24);
    }

    @Override
    void quicklist(Footprint sum) {
        sum.add(round(48));
    }

    @Override
    void quicklistNode(Footprint sum, long byteCount) {
        sum.add(round(40));
        packed(sum, byteCount);
    }

    @Override
    void setTable(Footprint sum, long memberCount) {
        keyOnlyTable(sum, TableSlots.of(memberCount), memberCount);
    }

    private void keyOnlyTable(Footprint sum, long slotCount, long entryCount) {
        table(sum, slotCount);
        // A counter of the value's bytes follows the table's head.
        sum.addMean((double) (entryCount * TABLE_ENTRY), keyOnlyEntries(entryCount) + (double) (round(64) - round(56)));
    }

    @Override
    void hashField(Footprint sum, long fieldLength, long valueLength, boolean expires) {
        long field = expires ? FIELD_EXPIRY + withLongHeader(fieldLength) : bareString(fieldLength);
        if (field + withLongHeader(valueLength) <= MAX_EMBEDDED_PAIR) {
            struct(sum, field + withLongHeader(valueLength));
        } else {
            struct(sum, (expires ? FIELD_EXPIRY : 0) + POINTER + withLongHeader(fieldLength));
            string(sum, valueLength);
        }
    }

    @Override
    void hashTable(Footprint sum, long fieldCount, Filling filling, long packedCount) {
        keyOnlyTable(sum, hashSlots(fieldCount, filling, packedCount), fieldCount);
    }

    @Override
    long roomAskedFor(long fieldCount, long packedCount) {
        return fieldCount;
    }

    @Override
    void skipListMember(Footprint sum, long length) {
        sum.addMean(allocator.meanSkipNode(16 + bareString(length)));
    }

    @Override
    void skipList(Footprint sum, long memberCount, Filling filling) {
        struct(sum, 2 * POINTER);
        sum.add(round(40) + round(16 + SKIP_LEVEL * 32));
        keyOnlyTable(sum, TableSlots.of(memberCount), memberCount);
    }

    @Override
    double keyspaceTable(long keyCount) {
        return super.keyspaceTable(keyCount) + keyOnlyEntries(keyCount);
    }

    @Override
    int slotTableHead(boolean isOfExpiries) {
        // Before 8.8, each slot has its own histograms of key sizes.
        return isOfExpiries ? 64 : target().isAtLeast(8, 8) ? 96 : 2560;
    }

    @Override
    void streamHead(Footprint sum) {
        sum.add(round(160));
    }

    @Override
    void sideTree(Footprint sum, RadixShape tree) {
        sum.add(treeBytes(tree));
    }

    @Override
    void streamGroup(Footprint sum) {
        sum.add(round(64));
    }

    @Override
    void streamConsumer(Footprint sum, long nameLength) {
        sum.add(round(32));
        string(sum, nameLength);
    }

    @Override
    void pendingEntry(Footprint sum) {
        // It is also a node in the list of the groups that wait for its ID.
        sum.add(round(64), round(64) + round(24));
    }
}
