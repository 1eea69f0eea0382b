package io.rdbkit.inspector.check.verify;

import io.rdbkit.converter.spill.RepeatFinder;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.inspector.VerifyWarning.Kind;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/** Checks a set, sorted set or hash that is one packed string. */
final class PackedCheck {
    private static final int ZIPMAP_COUNT_UNKNOWN = 254;

    private final RepeatFinder repeats;
    private final MemberSieve sieve = new MemberSieve();
    private final UsualPackedValue usual = new UsualPackedValue(sieve);
    private final ScoreOrder order = new ScoreOrder();
    private long previousExpiry;

    PackedCheck(RepeatFinder repeats) {
        this.repeats = repeats;
    }

    /** Returns whether it has any element. */
    boolean check(RecordDecoder record, Warnings warnings) throws IOException {
        NodeDecoder elements = record.value().nodes();
        elements.nextNode();
        if (usual.passes(elements.node(), record.storedType())) {
            return true;
        }
        elements.walkNode();
        long count = checkElements(elements, record.storedType());
        if (sieve.mayHaveRepeats()) {
            refuseRepeats(elements, record.type());
        }
        checkCount(elements.node().string(), record.storedType().layout().packing(), count);
        NodeCheck.warnOfBackLengths(elements.node(), record, warnings);
        ValueCheck.checkInlineTemplate(elements, record, warnings);
        if (!order.isAscending()) {
            warnings.add(
                    Kind.WRONG_ORDER,
                    "a packed sorted set that is out of order, for which a server gives wrong ranges",
                    record);
        }
        return count > 0;
    }

    private long checkElements(NodeDecoder elements, StoredType type) throws IOException {
        boolean isSorted = type.type() == ValueType.SORTED_SET;
        boolean hasExpiries = type.layout().hasExpiries();
        sieve.clear();
        order.begin();
        previousExpiry = 1;
        long count = 0;
        for (; elements.next(); count++) {
            // An intset's cursor demands ascending members.
            if (type != StoredType.SET_INTSET) {
                sieve.add(elements.member());
            }
            if (isSorted) {
                double score = elements.score();
                if (Double.isNaN(score)) {
                    throw elements.node().damage("a number for the score", "NaN");
                }
                order.accept(score, elements.member());
            } else if (hasExpiries) {
                checkExpiry(elements.node());
            }
        }
        return count;
    }

    /** The soonest come first, and fields with none, which is 0, last. */
    private void checkExpiry(PackedNode node) throws RdbException {
        long expiry = node.entry().integer();
        if (expiry < 0 || expiry > Limits.MAX_REDIS_FIELD_EXPIRY) {
            throw node.damage("a field expiry under 2^48", Long.toString(expiry));
        }
        if (expiry != 0 && (previousExpiry == 0 || expiry < previousExpiry)) {
            throw node.damage(
                    "fields in the order of their expiries",
                    expiry + " after " + (previousExpiry == 0 ? "a field with none" : previousExpiry));
        }
        previousExpiry = expiry;
    }

    private void refuseRepeats(NodeDecoder elements, ValueType type) throws IOException {
        repeats.close();
        elements.walkNode();
        for (long position = 0; elements.next(); position++) {
            repeats.begin().add(elements.member());
            repeats.end(position);
        }
        RepeatFinder.Repeat repeat = repeats.first();
        if (repeat == null) {
            return;
        }
        elements.walkNode();
        for (long position = 0; position < repeat.place(); position++) {
            elements.next();
        }
        EntryCursor previous = elements.node().entry();
        RdbString node = elements.node().string();
        long start = previous.entryOffset() + (long) previous.entrySize() - node.offset();
        elements.next();
        throw node.damage(
                start,
                ValueCheck.expectsDistinct(type),
                "\"" + elements.member().copyFromMemory().abbreviate(100) + "\" again");
    }

    private static void checkCount(RdbString bytes, Packing packing, long count) throws RdbException {
        if (count == 0 && (packing == Packing.INTSET || packing == Packing.ZIPMAP)) {
            throw bytes.damage(0, "at least one entry in the " + packing.label(), "none");
        }
        if (packing == Packing.ZIPMAP
                && (bytes.array()[bytes.offset()] & 0xFF) > ZIPMAP_COUNT_UNKNOWN
                && count != 255) {
            throw bytes.damage(0, "the zipmap's count, or 254 for an unknown one", "255")
                    .advise(
                            "Redis 7 and later refuse this count. `rdbkit convert` writes the same hash in a form that they load.");
        }
    }
}
