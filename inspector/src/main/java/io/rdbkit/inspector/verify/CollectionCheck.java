package io.rdbkit.inspector.verify;

import io.rdbkit.converter.spill.HashGroups;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.encodings.EntryCursor;
import io.rdbkit.inspector.VerifyWarning.Kind;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.RowDecoder;
import io.rdbkit.reader.decode.Shape;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/** Checks the elements of a list, set, sorted set, hash, array or path hash. */
final class CollectionCheck implements HashGroups.Visitor {
    private static final long MAX_REDIS_EXPIRY = (1L << 48) - 1;
    private static final long NO_REPEAT = Long.MAX_VALUE;

    private final KeyedHash hash;
    private final HashGroups members;
    private final LzfCheck lzf;
    private final ScoreOrder order = new ScoreOrder();

    // The first element that repeats an earlier one, and that one: file offsets, or positions in a packed value.
    private long repeatPlace;
    private long originalPlace;

    private long previousExpiry;
    private long pathOffset;

    CollectionCheck(KeyedHash hash, HashGroups members, LzfCheck lzf) {
        this.hash = hash;
        this.members = members;
        this.lzf = lzf;
    }

    void check(RecordDecoder record, Warnings warnings) throws IOException {
        boolean hasElements;
        if (record.type() != ValueType.LIST) {
            hasElements = checkDistinctElements(record, warnings);
        } else if (record.storedType().layout().shape() == Shape.ROWS) {
            hasElements = false;
            for (Elements elements = record.elements(); elements.next(); hasElements = true) {
                lzf.check(elements.member());
            }
        } else {
            hasElements = NodeCheck.checkList(record, lzf, warnings);
        }
        if (!hasElements && record.type() == ValueType.ARRAY) {
            throw record.input().damage(record.offset(), "at least one element in the array", "none");
        }
        if (!hasElements) {
            warnings.add(
                    Kind.EMPTY_COLLECTION,
                    "a collection with no elements, which newer servers skip and some older ones crash on",
                    record);
        }
    }

    private boolean checkDistinctElements(RecordDecoder record, Warnings warnings) throws IOException {
        StoredType type = record.storedType();
        Elements elements = record.elements();
        if (type == StoredType.HASH_EXPIRING
                && Long.compareUnsigned(elements.earliestExpiry(), MAX_REDIS_EXPIRY + 1) > 0) {
            throw record.input()
                    .damage(
                            record.offset(),
                            "an earliest field expiry of at most 2^48",
                            Long.toUnsignedString(elements.earliestExpiry()));
        }
        members.close();
        order.begin();
        previousExpiry = 1;
        pathOffset = -1;
        long count = elements instanceof NodeDecoder packed ? checkPacked(packed, record) : checkRows(elements, record);
        repeatPlace = NO_REPEAT;
        members.drain(this);
        if (repeatPlace != NO_REPEAT) {
            throw describeRepeat(elements, record);
        }
        if (elements instanceof NodeDecoder packed) {
            NodeCheck.checkPacked(packed.node(), count, record, warnings);
        }
        if (!order.isAscending()) {
            warnings.add(
                    Kind.WRONG_ORDER,
                    "a packed sorted set that is out of order, for which a server gives wrong ranges",
                    record);
        }
        return count > 0;
    }

    private long checkPacked(NodeDecoder elements, RecordDecoder record) throws IOException {
        StoredType type = record.storedType();
        boolean isSorted = type.type() == ValueType.SORTED_SET;
        boolean hasExpiries = type.layout().hasExpiries();
        long count = 0;
        for (; elements.next(); count++) {
            // An intset's cursor demands ascending members.
            if (type != StoredType.SET_INTSET) {
                hash.begin().add(elements.member()).end();
                members.add(hash, count);
            }
            if (isSorted) {
                double score = elements.score();
                if (Double.isNaN(score)) {
                    throw elements.node().damage("a number for the score", "NaN");
                }
                order.accept(score, elements.member());
            } else if (hasExpiries) {
                checkPackedExpiry(elements.node());
            }
        }
        return count;
    }

    /** The soonest come first, and fields with none, which is 0, last. */
    private void checkPackedExpiry(PackedNode node) throws RdbException {
        long expiry = node.entry().integer();
        if (expiry < 0 || expiry > MAX_REDIS_EXPIRY) {
            throw node.damage("a field expiry under 2^48", Long.toString(expiry));
        }
        if (expiry != 0 && (previousExpiry == 0 || expiry < previousExpiry)) {
            throw node.damage(
                    "fields in the order of their expiries",
                    expiry + " after " + (previousExpiry == 0 ? "a field with none" : previousExpiry));
        }
        previousExpiry = expiry;
    }

    private long checkRows(Elements elements, RecordDecoder record) throws IOException {
        StoredType stored = record.storedType();
        ValueType type = stored.type();
        boolean hasValues = type != ValueType.SET && type != ValueType.SORTED_SET;
        boolean hasRedisExpiries =
                stored.owner() == Dialect.REDIS && stored.layout().hasExpiries();
        long count = 0;
        for (; elements.next(); count++) {
            boolean hasStoredMember =
                    type != ValueType.ARRAY && elements.member().hasStoredForm();
            long offset = hasStoredMember ? elements.member().fileOffset() : placeWithoutMember(elements, type);
            addIdentity(elements, type, offset);
            if (hasValues) {
                lzf.check(elements.value());
            } else if (type == ValueType.SORTED_SET && Double.isNaN(elements.score())) {
                throw record.input().damage(offset, "a member with a number for its score", "NaN");
            }
            long expiry = elements.expiresAtMillis();
            if (expiry < KeyHeader.NO_EXPIRY
                    ? stored.layout().hasExpiries()
                    : hasRedisExpiries && expiry > MAX_REDIS_EXPIRY) {
                throw record.input()
                        .damage(
                                offset,
                                "a field expiry from 0 to 2^" + (hasRedisExpiries ? 48 : 63) + " - 1",
                                Long.toString(expiry));
            }
        }
        return count;
    }

    private static long placeWithoutMember(Elements elements, ValueType type) {
        return type == ValueType.ARRAY
                ? ((RowDecoder) elements).indexOffset()
                : elements.value().fileOffset();
    }

    private void addIdentity(Elements elements, ValueType type, long offset) throws IOException {
        if (type == ValueType.ARRAY) {
            hash.begin().add(elements.index()).end();
        } else if (type == ValueType.PATH_HASH) {
            if (elements.path().fileOffset() != pathOffset) {
                pathOffset = elements.path().fileOffset();
                hash.begin().add(0).add(elements.path()).end();
                members.add(hash, pathOffset);
            }
            hash.begin().add(pathOffset).add(elements.member()).end();
        } else {
            hash.begin().add(elements.member()).end();
        }
        members.add(hash, offset);
    }

    @Override
    public void repeat(long[] first, int firstAt, long[] later, int laterAt) {
        if (later[laterAt + 2] < repeatPlace) {
            repeatPlace = later[laterAt + 2];
            originalPlace = first[firstAt + 2];
        }
    }

    private RdbException describeRepeat(Elements elements, RecordDecoder record) throws IOException {
        String expected = switch (record.type()) {
            case HASH -> "each field once";
            case PATH_HASH -> "each path once, and each of its fields";
            case ARRAY -> "each index once";
            default -> "each member once";
        };
        if (!(elements instanceof NodeDecoder packed)) {
            return record.input().damage(repeatPlace, expected, "a repeat of the one at offset " + originalPlace);
        }
        packed.walkNode();
        for (long i = 0; i < repeatPlace; i++) {
            packed.next();
        }
        EntryCursor previous = packed.node().entry();
        RdbString node = packed.node().string();
        long start = previous.entryOffset() + (long) previous.entrySize() - node.offset();
        packed.next();
        return node.damage(
                start, expected, "\"" + packed.member().copyFromMemory().abbreviate(100) + "\" again");
    }
}
