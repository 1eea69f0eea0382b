package io.rdbkit.inspector.survey.model;

import io.rdbkit.converter.Target;
import io.rdbkit.inspector.Allocator;
import io.rdbkit.inspector.ServerSettings;

/**
 * Valkey from 8.1 on. A key's name lies in its object, and a short value beside its key or field. Tables have
 * {@linkplain TableBuckets buckets} and no entries. The sizes are measured on 9.0 and 9.1.
 */
final class Valkey9Model extends ServerModel {
    private static final int MAX_EMBEDDED_PAIR = 128;

    private final boolean is91;

    Valkey9Model(Target target, Allocator allocator, ServerSettings settings) {
        super(target, allocator, settings);
        is91 = generation == Generation.VALKEY_9_1;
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
        // In 9.1 the value begins where the pointer to it was, and takes at least that room.
        long object = objectWithName(nameLength, expires) - (is91 ? POINTER : 0);
        if (object + withLongHeader(length) > (is91 ? 128 : 64)) {
            return rawStringKey(sum, nameLength, expires, length);
        }
        sum.add(round(object + Math.max(withLongHeader(length), is91 ? POINTER : 0)));
        return Encoding.EMBSTR;
    }

    @Override
    boolean holdsFieldExpiries() {
        return target().isAtLeast(9, 0);
    }

    @Override
    boolean packsFieldExpiries() {
        return false;
    }

    @Override
    void setTable(Footprint sum, long memberCount) {
        bucketTable(sum, 0, TableBuckets.bytesWhenSized(memberCount));
    }

    private void bucketTable(Footprint sum, int extraHeadBytes, double bucketBytes) {
        struct(sum, (is91 ? 80 : 72) + extraHeadBytes);
        sum.addMean(bucketBytes);
    }

    @Override
    void hashField(Footprint sum, long fieldLength, long valueLength, boolean expires) {
        long field = expires ? EXPIRY + withLongHeader(fieldLength) : bareString(fieldLength);
        if (field + withLongHeader(valueLength) <= MAX_EMBEDDED_PAIR) {
            sum.add(round(field + withLongHeader(valueLength)));
        } else {
            sum.add(round((expires ? EXPIRY : 0) + POINTER + withLongHeader(fieldLength)));
            string(sum, valueLength);
        }
    }

    @Override
    void hashTable(Footprint sum, long fieldCount, Filling filling, long packedCount) {
        long sizedFor =
                filling == Filling.OUTGROWN ? Math.max(packedCount, roomAskedFor(fieldCount, packedCount)) : fieldCount;
        // A pointer to the index of expiries follows the table's head.
        bucketTable(sum, POINTER, TableBuckets.bytesWhenGrown(sizedFor, fieldCount));
    }

    @Override
    void fieldExpiries(Footprint sum, FieldExpiries expiries) {
        sum.addMean(expiries.valkeyIndexBytes());
    }

    @Override
    void skipListMember(Footprint sum, long length) {
        if (is91) {
            sum.addMean(allocator.meanSkipNode(16 + 1 + bareString(length)));
        } else {
            super.skipListMember(sum, length);
        }
    }

    @Override
    void skipList(Footprint sum, long memberCount, Filling filling) {
        struct(sum, 2 * POINTER);
        setTable(sum, memberCount);
        if (is91) {
            struct(sum, 16 + SKIP_LEVEL * 32);
        } else {
            struct(sum, 32);
            sum.add(round(24 + SKIP_LEVEL * 32));
        }
    }

    @Override
    double keyspaceTable(long keyCount) {
        return TableBuckets.bytesWhenSized(keyCount);
    }

    @Override
    int slotTableHead(boolean isOfExpiries) {
        return 96;
    }
}
