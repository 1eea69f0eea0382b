package io.rdbkit.converter.encode;

import io.rdbkit.encodings.internal.IntsetWriter;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;

/** Holds a set, sorted set or hash while it is small enough for a server to pack it under its default settings. */
final class SmallCollection {
    private static final int MAX_STRING_BYTES = 64;
    private static final int MAX_MEMBERS = 128;
    private static final int MAX_FIELDS_OR_INTEGERS = 512;

    private final StringRow members = new StringRow();
    private final StringRow values = new StringRow();

    /** For each row: a hash's expiry, or the bits of a score. */
    private final long[] numbers = new long[MAX_FIELDS_OR_INTEGERS];

    /** The rows' positions, in the order in which they are packed. */
    private final int[] order = new int[MAX_FIELDS_OR_INTEGERS];

    private final ListpackWriter listpack = new ListpackWriter();
    private final IntsetWriter intset = new IntsetWriter();
    private final byte[] scoreText = new byte[ScoreText.MAX_LENGTH];
    private ValueType type = ValueType.SET;

    void begin(ValueType collectionType) {
        type = collectionType;
        members.clear();
        values.clear();
    }

    /** Takes the row, unless that would make the collection too large. Only a hash uses the value. */
    boolean offer(ByteView member, ByteView value, long number) throws IOException {
        int maxCount = type == ValueType.SORTED_SET ? MAX_MEMBERS : MAX_FIELDS_OR_INTEGERS;
        if (members.count() == maxCount || Math.max(member.length(), value.length()) > MAX_STRING_BYTES) {
            return false;
        }
        numbers[members.count()] = number;
        members.add(member);
        if (type == ValueType.HASH) {
            values.add(value);
        }
        return true;
    }

    /** Writes what it holds as plain rows, with no expiries. */
    void moveTo(Section rows) throws IOException {
        for (int row = 0; row < members.count(); row++) {
            members.writeTo(rows.add(), row);
            if (type == ValueType.HASH) {
                values.writeTo(rows.out, row);
            } else if (type == ValueType.SORTED_SET) {
                rows.out.writeLongLe(numbers[row]);
            }
        }
        begin(type);
    }

    /** Makes this the draft's value, unless it is empty, or a set too large for a listpack and not all integers. */
    boolean packInto(Draft draft) throws IOException {
        if (members.count() == 0) {
            return false;
        }
        if (type == ValueType.SET && holdsOnlyIntegers()) {
            packIntegers(draft);
            return true;
        }
        if (type == ValueType.SET && members.count() > MAX_MEMBERS) {
            return false;
        }
        sort();
        boolean expires = type == ValueType.HASH && numbers[order[0]] != KeyHeader.NO_EXPIRY;
        listpack.start();
        for (int i = 0; i < members.count(); i++) {
            packRow(order[i], expires);
        }
        listpack.finish();
        draft.setType(
                switch (type) {
                    case SET -> StoredType.SET_LISTPACK;
                    case SORTED_SET -> StoredType.ZSET_LISTPACK;
                    default -> expires ? StoredType.HASH_LISTPACK_EXPIRING : StoredType.HASH_LISTPACK;
                });
        if (expires) {
            draft.lead.out.writeLongLe(numbers[order[0]]);
        }
        draft.body.out.writeString(listpack);
        return true;
    }

    private void packRow(int row, boolean expires) {
        members.addTo(listpack, row);
        if (type == ValueType.HASH) {
            values.addTo(listpack, row);
        } else if (type == ValueType.SORTED_SET) {
            addScore(Double.longBitsToDouble(numbers[row]));
        }
        if (expires) {
            listpack.addInteger(Math.max(numbers[row], 0));
        }
    }

    private void addScore(double score) {
        if (ScoreText.isWhole(score)) {
            listpack.addInteger((long) score);
        } else {
            listpack.add(scoreText, 0, ScoreText.write(score, scoreText, 0));
        }
    }

    /** An insertion sort is stable, allocates nothing, and takes one pass over rows that are in order, as most are. */
    private void sort() {
        for (int row = 0; row < members.count(); row++) {
            int at = row;
            for (; at > 0 && type != ValueType.SET && isBefore(row, order[at - 1]); at--) {
                order[at] = order[at - 1];
            }
            order[at] = row;
        }
    }

    private boolean isBefore(int row, int other) {
        if (type == ValueType.HASH) {
            // The soonest expiry comes first, and none, which is -1, last.
            return Long.compareUnsigned(numbers[row], numbers[other]) < 0;
        }
        // Double.compare would not do: to a server the two zeros are a tie.
        double score = Double.longBitsToDouble(numbers[row]);
        double otherScore = Double.longBitsToDouble(numbers[other]);
        return score < otherScore || (score == otherScore && members.compare(row, members, other) < 0);
    }

    private boolean holdsOnlyIntegers() {
        for (int row = 0; row < members.count(); row++) {
            if (!members.isInteger(row)) {
                return false;
            }
        }
        return true;
    }

    private void packIntegers(Draft draft) throws IOException {
        for (int row = 0; row < members.count(); row++) {
            numbers[row] = members.integer(row);
        }
        int size = intset.write(numbers, members.count());
        draft.setType(StoredType.SET_INTSET);
        draft.body.out.writeString(intset.array(), 0, size);
    }
}
