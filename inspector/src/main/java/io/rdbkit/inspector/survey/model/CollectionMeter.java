package io.rdbkit.inspector.survey.model;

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

/**
 * Measures hashes, sets and sorted sets, which a server packs while they are within its thresholds. A value near the
 * thresholds is priced both ways in one walk, which tells what raising them would save.
 */
final class CollectionMeter {
    /** One pair of thresholds, as the server has them. */
    private record Limits(Thresholds thresholds, long entries, long length) {
        static Limits of(Thresholds thresholds, ServerModel server) {
            Directive length = thresholds.length();
            return new Limits(
                    thresholds,
                    thresholds.entries().numberIn(server.settings),
                    length == null ? 0 : length.numberIn(server.settings));
        }

        boolean allow(long entryCount, long longest) {
            return entryCount <= entries && longest <= length;
        }

        /** Whether they allow it, or could be advised to. */
        boolean mayAllow(long entryCount, long longest) {
            return entryCount <= Math.max(entries, Thresholds.MAX_ADVISED_ENTRIES)
                    && longest <= Math.max(length, Thresholds.MAX_ADVISED_LENGTH);
        }
    }

    /** Writing a score out is slow, so where that only serves advice, one score stands for this many. */
    private static final int SCORE_SAMPLING = 8;

    private final ServerModel server;
    private final Limits hashes;
    private final Limits intsets;
    private final Limits sets;
    private final Limits sortedSets;
    private final boolean packsSets;
    private final PackedSize packed;
    private final FieldExpiries expiries;
    private final Footprint asTable = new Footprint();
    private final Footprint asPacked = new Footprint();

    CollectionMeter(ServerModel server) {
        this.server = server;
        hashes = Limits.of(Thresholds.HASH, server);
        intsets = Limits.of(Thresholds.INTSET, server);
        sets = Limits.of(Thresholds.SET, server);
        sortedSets = Limits.of(Thresholds.SORTED_SET, server);
        packsSets = server.isAtLeast(Generation.REDIS_7_2);
        packed = new PackedSize(server);
        expiries = new FieldExpiries(server.allocator);
    }

    void measure(RecordDecoder key, KeyCost cost) throws IOException {
        StoredType stored = key.storedType();
        boolean expires = key.value().mayHaveElementExpiries() && server.holdsFieldExpiries();
        Elements elements = key.elements();
        Layout layout = stored.layout();
        // A server does not look at the lengths in a value that comes packed, unless it is a zipmap. A packed value
        // that the server cannot read reaches it as rows, by a conversion.
        boolean comesPacked = layout.shape() == Shape.PACKED
                && layout.packing() != Packing.ZIPMAP
                && !layout.usesTemplate()
                && (packsSets || stored != StoredType.SET_LISTPACK)
                && (!expires || server.packsFieldExpiries());
        if (comesPacked && !layout.hasExpiries() && staysPacked((NodeDecoder) elements, stored, cost)) {
            return;
        }
        packed.clear();
        asTable.clear();
        asPacked.clear();
        switch (stored.type()) {
            case HASH -> measureHash(elements, comesPacked, expires, cost);
            case SET -> measureSet(elements, comesPacked && layout.packing() == Packing.LISTPACK, cost);
            default -> measureSortedSet(elements, comesPacked, cost);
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
        Limits limits = switch (stored.type()) {
            case HASH -> hashes;
            case SET -> isIntset ? intsets : sets;
            default -> sortedSets;
        };
        // The walk by element also reports a last row that is incomplete.
        if (entries / columns > limits.entries || entries % columns != 0) {
            nodes.walkNode();
            return false;
        }
        cost.elementCount = entries / columns;
        cost.encoding = isIntset ? Encoding.INTSET : packed.encoding();
        server.packed(cost.bytes, packed.byteCount());
        return true;
    }

    private void measureHash(Elements fields, boolean comesPacked, boolean expires, KeyCost cost) throws IOException {
        boolean canBePacked = !expires || server.packsFieldExpiries();
        long firstLong = -1;
        long longest = 0;
        expiries.clear();
        for (; fields.next(); cost.elementCount++) {
            long expiry = expires ? fields.expiresAtMillis() : KeyHeader.NO_EXPIRY;
            long fieldLength = fields.member().length();
            long valueLength = fields.value().length();
            cost.sawElement(Math.max(fieldLength, valueLength));
            server.hashField(asTable, fieldLength, valueLength, expiry != KeyHeader.NO_EXPIRY);
            if (expiry != KeyHeader.NO_EXPIRY) {
                expiries.add(expiry);
            }
            longest = comesPacked ? 0 : cost.largestElement;
            firstLong = firstLong < 0 && longest > hashes.length ? cost.elementCount : firstLong;
            if (hashes.mayAllow(cost.elementCount + 1, longest)) {
                packed.add(fields.member());
                packed.add(fields.value());
                if (expires) {
                    packed.addInteger(Math.max(0, expiry));
                }
            }
        }
        if (expires) {
            server.listpackWithExpiries(asPacked, packed.byteCount());
        } else {
            server.packed(asPacked, packed.byteCount());
        }
        if (canBePacked && hashes.allow(cost.elementCount, longest)) {
            take(asPacked, expires ? Encoding.LISTPACKEX : packed.encoding(), cost);
            return;
        }
        Filling filling = canBePacked && cost.elementCount <= hashes.entries
                ? Filling.OUTGROWN
                : comesPacked ? Filling.UNPACKED : expires ? Filling.EXPIRING_ROWS : Filling.ROWS;
        server.hashTable(asTable, cost.elementCount, filling, firstLong);
        if (expires) {
            server.fieldExpiries(asTable, expiries);
        }
        take(asTable, Encoding.HASHTABLE, cost);
        if (canBePacked) {
            noteSaving(hashes, longest, cost);
        }
    }

    private void measureSet(Elements members, boolean comesAsListpack, KeyCost cost) throws IOException {
        boolean areIntegers = !comesAsListpack;
        long integerBits = 0;
        for (; members.next(); cost.elementCount++) {
            RdbString member = members.member();
            cost.sawElement(member.length());
            server.string(asTable, member.length());
            if (packsSets && sets.mayAllow(cost.elementCount + 1, 0)) {
                packed.add(member);
            }
            areIntegers = areIntegers && intsets.mayAllow(cost.elementCount + 1, 0) && KeyMeter.spellsInteger(member);
            if (areIntegers) {
                long value = KeyMeter.integerOf(member);
                integerBits |= value ^ (value >> 63);
            }
        }
        int width = integerBits <= Short.MAX_VALUE ? 2 : integerBits <= Integer.MAX_VALUE ? 4 : 8;
        server.packed(
                asPacked, areIntegers ? Packing.INTSET.emptySize() + width * cost.elementCount : packed.byteCount());
        Limits limits = areIntegers ? intsets : sets;
        long longest = areIntegers || comesAsListpack ? 0 : cost.largestElement;
        // A server that loads rows tries an intset first, and so packs no set that is too large for one.
        boolean canBePacked = areIntegers || comesAsListpack || (packsSets && cost.elementCount <= intsets.entries);
        if (canBePacked && limits.allow(cost.elementCount, longest)) {
            take(asPacked, areIntegers ? Encoding.INTSET : Encoding.LISTPACK, cost);
            return;
        }
        server.setTable(asTable, cost.elementCount);
        take(asTable, Encoding.HASHTABLE, cost);
        if (canBePacked) {
            noteSaving(limits, longest, cost);
        }
    }

    private void measureSortedSet(Elements members, boolean comesPacked, KeyCost cost) throws IOException {
        long count = members instanceof RowDecoder rows ? rows.declaredCount() : sortedSets.entries + 1;
        long longest = 0;
        double score = 0;
        for (; members.next(); cost.elementCount++) {
            cost.sawElement(members.member().length());
            server.skipListMember(asTable, members.member().length());
            longest = comesPacked ? 0 : cost.largestElement;
            if (sortedSets.mayAllow(comesPacked ? cost.elementCount + 1 : count, longest)) {
                boolean isSampled = sortedSets.allow(count, longest) || cost.elementCount % SCORE_SAMPLING == 0;
                score = isSampled ? members.score() : score;
                packed.add(members.member());
                packed.addScore(score);
            }
        }
        server.packed(asPacked, packed.byteCount());
        if (sortedSets.allow(cost.elementCount, longest)) {
            take(asPacked, packed.encoding(), cost);
            return;
        }
        server.skipList(asTable, cost.elementCount, comesPacked ? Filling.UNPACKED : Filling.ROWS);
        take(asTable, Encoding.SKIPLIST, cost);
        noteSaving(sortedSets, longest, cost);
    }

    private static void take(Footprint value, Encoding encoding, KeyCost cost) {
        cost.bytes.add(value);
        cost.encoding = encoding;
    }

    private void noteSaving(Limits limits, long longest, KeyCost cost) {
        if (limits.mayAllow(cost.elementCount, longest)) {
            cost.packable = new KeyCost.Packable(
                    limits.thresholds,
                    cost.elementCount > limits.entries ? cost.elementCount : 0,
                    longest > limits.length ? longest : 0,
                    Math.round(asTable.allocated - asPacked.allocated));
        }
    }
}
