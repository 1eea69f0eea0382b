package io.rdbkit.inspector.check.verify;

import io.rdbkit.converter.spill.RepeatFinder;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.RdbInput;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.RowDecoder;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/** Checks a collection whose elements are stored one by one. */
final class RowCheck {

    private final RepeatFinder repeats;
    private final LzfCheck lzf;
    private long pathOffset;

    RowCheck(RepeatFinder repeats, LzfCheck lzf) {
        this.repeats = repeats;
        this.lzf = lzf;
    }

    /** Returns whether it has any element. */
    boolean check(RecordDecoder record, Warnings warnings) throws IOException {
        RowDecoder rows = (RowDecoder) record.elements();
        ValueCheck.checkInlineTemplate(rows, record, warnings);
        if (Long.compareUnsigned(rows.earliestExpiry(), Limits.MAX_REDIS_FIELD_EXPIRY + 1) > 0) {
            throw record.input()
                    .damage(
                            record.offset(),
                            "an earliest field expiry of at most 2^48",
                            Long.toUnsignedString(rows.earliestExpiry()));
        }
        if (rows.declaredCount() == 0 && record.type() == ValueType.ARRAY) {
            throw record.input().damage(record.offset(), "at least one element in the array", "none");
        }
        if (record.type() == ValueType.LIST) {
            while (rows.next()) {
                lzf.check(rows.member());
            }
        } else {
            checkDistinctRows(rows, record.storedType(), record.input());
        }
        return rows.declaredCount() > 0;
    }

    private void checkDistinctRows(RowDecoder rows, StoredType stored, RdbInput in) throws IOException {
        ValueType type = stored.type();
        boolean hasExpiries = stored.layout().hasExpiries();
        long maxExpiry = stored.owner() == Dialect.REDIS ? Limits.MAX_REDIS_FIELD_EXPIRY : Long.MAX_VALUE;
        repeats.close();
        pathOffset = -1;
        while (rows.next()) {
            long offset = addIdentity(rows, type);
            if (type == ValueType.SORTED_SET) {
                if (Double.isNaN(rows.score())) {
                    throw in.damage(offset, "a member with a number for its score", "NaN");
                }
            } else if (type != ValueType.SET) {
                lzf.check(rows.value());
            }
            long expiry = hasExpiries ? rows.expiresAtMillis() : KeyHeader.NO_EXPIRY;
            if (expiry < KeyHeader.NO_EXPIRY || expiry > maxExpiry) {
                throw in.damage(
                        offset, "a field expiry from 0 to under 2^" + Long.bitCount(maxExpiry), Long.toString(expiry));
            }
        }
        RepeatFinder.Repeat repeat = repeats.first();
        if (repeat != null) {
            throw in.damage(
                    repeat.place(),
                    ValueCheck.expectsDistinct(type),
                    "a repeat of the one at offset " + repeat.originalPlace());
        }
    }

    /** Returns the row's offset. */
    private long addIdentity(RowDecoder row, ValueType type) throws IOException {
        if (type == ValueType.ARRAY) {
            repeats.begin().add(row.index());
            repeats.end(row.indexOffset());
            return row.indexOffset();
        }
        if (type == ValueType.PATH_HASH && row.path().fileOffset() != pathOffset) {
            pathOffset = row.path().fileOffset();
            repeats.begin().add(0).add(row.path());
            repeats.end(pathOffset);
        }
        // A template's field has no place of its own in the row.
        long offset = (row.member().hasStoredForm() ? row.member() : row.value()).fileOffset();
        repeats.begin().add(pathOffset).add(row.member());
        repeats.end(offset);
        return offset;
    }
}
