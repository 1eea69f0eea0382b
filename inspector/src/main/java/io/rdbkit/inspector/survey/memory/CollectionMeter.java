package io.rdbkit.inspector.survey.memory;

import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.RowDecoder;
import io.rdbkit.reader.decode.Shape;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;

/** Measures hashes, sets and sorted sets, which a server packs while they are within its default limits. */
final class CollectionMeter {
    private static final int MAX_PACKED_FIELDS = 512;
    private static final int MAX_INTSET_MEMBERS = 512;
    private static final int MAX_PACKED_MEMBERS = 128;
    private static final int MAX_PACKED_LENGTH = 64;

    private final ServerModel server;
    private final PackedSize packed;

    CollectionMeter(ServerModel server) {
        this.server = server;
        packed = new PackedSize(server);
    }

    void measure(RecordDecoder key, KeyCost cost) throws IOException {
        StoredType stored = key.storedType();
        boolean expires = key.value().mayHaveElementExpiries() && server.isAtLeast(Generation.REDIS_7_4);
        Elements elements = key.elements();
        Layout layout = stored.layout();
        // A server does not look at the lengths in a value that comes packed, unless it is a zipmap.
        boolean comesPacked =
                layout.shape() == Shape.PACKED && layout.packing() != Packing.ZIPMAP && !layout.usesTemplate();
        if (comesPacked && !layout.hasExpiries() && staysPacked((NodeDecoder) elements, stored, cost)) {
            return;
        }
        packed.clear();
        switch (stored.type()) {
            case HASH -> measureHash(elements, comesPacked, expires, cost);
            case SET -> measureSet(elements, cost);
            default -> measureSortedSet(elements, cost);
        }
    }

    /** Measures a value that is loaded as one piece. If it is too large for that, its walk starts afresh. */
    private boolean staysPacked(NodeDecoder nodes, StoredType stored, KeyCost cost) throws IOException {
        Layout layout = stored.layout();
        boolean isIntset = layout.packing() == Packing.INTSET;
        int columns = layout.columns().size();
        nodes.nextNode();
        int entries =
                packed.takeNode(nodes.node(), layout.packing(), stored.type() == ValueType.SORTED_SET ? 1 : 0, cost);
        int limit = switch (stored.type()) {
            case HASH -> MAX_PACKED_FIELDS;
            case SET -> isIntset ? MAX_INTSET_MEMBERS : maxListpackSet();
            default -> MAX_PACKED_MEMBERS;
        };
        // The walk by element also reports a last row that is incomplete.
        if (entries > limit * columns || entries % columns != 0) {
            nodes.walkNode();
            return false;
        }
        cost.elementCount = entries / columns;
        cost.finish(isIntset ? Encoding.INTSET : packed.encoding(), server.packed(packed.byteCount()));
        return true;
    }

    private void measureHash(Elements fields, boolean comesPacked, boolean expires, KeyCost cost) throws IOException {
        long tableBytes = 0;
        long firstLong = -1;
        for (; fields.next(); cost.elementCount++) {
            long expiry = expires ? fields.expiresAtMillis() : KeyHeader.NO_EXPIRY;
            cost.sawElement(Math.max(fields.member().length(), fields.value().length()));
            tableBytes +=
                    server.hashField(fields.member().length(), fields.value().length(), expiry != KeyHeader.NO_EXPIRY);
            if (firstLong < 0 && cost.elementCount < MAX_PACKED_FIELDS) {
                firstLong = cost.largestElement > MAX_PACKED_LENGTH && !comesPacked ? cost.elementCount : -1;
                packed.add(fields.member());
                packed.add(fields.value());
                if (expires) {
                    packed.addInteger(Math.max(0, expiry));
                }
            }
        }
        if (cost.elementCount > MAX_PACKED_FIELDS) {
            boolean isSized =
                    server.isAtLeast(fields instanceof RowDecoder ? Generation.REDIS_5_0 : Generation.REDIS_7_0);
            cost.finish(Encoding.HASHTABLE, tableBytes + server.table(slots(isSized, cost)));
        } else if (firstLong >= 0) {
            cost.finish(
                    Encoding.HASHTABLE,
                    tableBytes + server.table(TableSlots.afterConversion(firstLong, cost.elementCount)));
        } else if (expires) {
            cost.finish(Encoding.LISTPACKEX, server.listpackWithExpiries(packed.byteCount()));
        } else {
            cost.finish(packed.encoding(), server.packed(packed.byteCount()));
        }
    }

    private void measureSet(Elements members, KeyCost cost) throws IOException {
        long tableBytes = 0;
        boolean fitsIntset = true;
        long integerBits = 0;
        for (; members.next(); cost.elementCount++) {
            RdbString member = members.member();
            cost.sawElement(member.length());
            tableBytes += server.setMember(member.length());
            if (cost.elementCount < maxListpackSet()) {
                packed.add(member);
            }
            fitsIntset = fitsIntset && cost.elementCount < MAX_INTSET_MEMBERS && KeyMeter.spellsInteger(member);
            if (fitsIntset) {
                long value = Decimal.parse(member.array(), member.offset(), (int) member.length());
                integerBits |= value ^ (value >> 63);
            }
        }
        if (fitsIntset) {
            int width = integerBits <= Short.MAX_VALUE ? 2 : integerBits <= Integer.MAX_VALUE ? 4 : 8;
            cost.finish(Encoding.INTSET, server.packed(Packing.INTSET.emptySize() + width * cost.elementCount));
        } else if (cost.elementCount <= maxListpackSet() && cost.largestElement <= MAX_PACKED_LENGTH) {
            cost.finish(Encoding.LISTPACK, server.packed(packed.byteCount()));
        } else {
            cost.finish(Encoding.HASHTABLE, tableBytes + server.table(TableSlots.of(cost.elementCount)));
        }
    }

    private int maxListpackSet() {
        return server.isAtLeast(Generation.REDIS_7_2) ? MAX_PACKED_MEMBERS : 0;
    }

    private void measureSortedSet(Elements members, KeyCost cost) throws IOException {
        double nodeBytes = 0;
        boolean fits = members instanceof RowDecoder rows && rows.declaredCount() <= MAX_PACKED_MEMBERS;
        for (; members.next(); cost.elementCount++) {
            cost.sawElement(members.member().length());
            nodeBytes += server.skipListMember(members.member().length());
            fits &= cost.largestElement <= MAX_PACKED_LENGTH;
            if (fits) {
                packed.add(members.member());
                packScore(members.score());
            }
        }
        if (fits) {
            cost.finish(packed.encoding(), server.packed(packed.byteCount()));
        } else {
            boolean isSized =
                    server.isAtLeast(members instanceof RowDecoder ? Generation.REDIS_5_0 : Generation.REDIS_7_2);
            cost.finish(Encoding.SKIPLIST, Math.round(nodeBytes) + server.skipList(slots(isSized, cost)));
        }
    }

    /** Whether a server sizes a table beforehand depends on its release, and on whether the value came packed. */
    private static long slots(boolean isSizedBeforehand, KeyCost cost) {
        return isSizedBeforehand ? TableSlots.of(cost.elementCount) : TableSlots.grownTo(cost.elementCount);
    }

    private void packScore(double score) {
        if (Math.abs(score) < 1e17 && score == Math.rint(score)) {
            packed.addInteger((long) score);
        } else if (!Double.isFinite(score)) {
            packed.addText(score < 0 ? "-inf".length() : "inf".length());
        } else if (server.isAtLeast(Generation.REDIS_7_2)) {
            packed.addText(Double.toString(score).length());
        } else {
            BigDecimal digits = new BigDecimal(score, new MathContext(17));
            packed.addText(digits.stripTrailingZeros().toString().length());
        }
    }
}
