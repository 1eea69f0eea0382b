package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.ScoreText;
import io.rdbkit.encodings.internal.Decimal;
import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.encodings.internal.ListpackWriter;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.StoredType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Packs a small set, sorted set or hash as a server does under its default settings. */
final class CompactCollection {
    private static final int MAX_STRING_BYTES = 64;
    private static final int MAX_MEMBERS = 128;
    private static final int MAX_FIELDS_OR_INTEGERS = 512;

    @SuppressWarnings("ArrayRecordComponent") // Rows are sorted by comparators, and never compared or shared.
    private record Row(byte[] member, byte[] value, double score, long expiry) {}

    private final ListpackWriter listpack = new ListpackWriter();
    private final List<Row> rows = new ArrayList<>();
    private final byte[] scoreText = new byte[ScoreText.MAX_LENGTH];

    static boolean mayHold(ValueType type, long count, long longest) {
        return longest <= MAX_STRING_BYTES
                && count <= (type == ValueType.SORTED_SET ? MAX_MEMBERS : MAX_FIELDS_OR_INTEGERS);
    }

    /** Replaces a draft of plain rows, unless it is a set too large for a listpack and not all integers. */
    void pack(Draft draft, FieldExpiries expiries) throws IOException {
        ValueType type = draft.type.type();
        rows.clear();
        for (Elements element = draft.openValue().elements(); element.next(); ) {
            byte[] member = copy(element.member());
            rows.add(new Row(
                    member,
                    type == ValueType.HASH ? copy(element.value()) : member,
                    type == ValueType.SORTED_SET ? element.score() : 0,
                    expiries.next()));
        }
        if (type == ValueType.HASH) {
            packHash(draft);
        } else if (type == ValueType.SORTED_SET) {
            packSortedSet(draft);
        } else if (rows.stream().allMatch(row -> Decimal.isCanonical(row.member, 0, row.member.length))) {
            packIntegers(draft);
        } else if (rows.size() <= MAX_MEMBERS) {
            listpack.start();
            rows.forEach(row -> add(row.member));
            finish(StoredType.SET_LISTPACK, draft);
        }
    }

    private void packHash(Draft draft) throws IOException {
        // The soonest first, and those with none, which is -1, last. The sort is stable.
        rows.sort((a, b) -> Long.compareUnsigned(a.expiry, b.expiry));
        long earliest = rows.get(0).expiry;
        boolean expires = earliest != KeyHeader.NO_EXPIRY;
        listpack.start();
        for (Row row : rows) {
            add(row.member);
            add(row.value);
            if (expires) {
                listpack.addInteger(Math.max(row.expiry, 0));
            }
        }
        finish(expires ? StoredType.HASH_LISTPACK_EXPIRING : StoredType.HASH_LISTPACK, draft);
        if (expires) {
            draft.lead.out.writeLongLe(earliest);
        }
    }

    private void packSortedSet(Draft draft) throws IOException {
        // Not Double.compare: to a server the two zeros are a tie.
        rows.sort(
                (a, b) -> a.score < b.score ? -1 : a.score > b.score ? 1 : Arrays.compareUnsigned(a.member, b.member));
        listpack.start();
        for (Row row : rows) {
            add(row.member);
            listpack.add(scoreText, 0, ScoreText.write(row.score, scoreText, 0));
        }
        finish(StoredType.ZSET_LISTPACK, draft);
    }

    private void packIntegers(Draft draft) throws IOException {
        long[] members = rows.stream()
                .mapToLong(row -> Decimal.parse(row.member, 0, row.member.length))
                .sorted()
                .toArray();
        long widest = Math.max(~members[0], members[members.length - 1]);
        int width = widest <= Short.MAX_VALUE ? Short.BYTES : widest <= Integer.MAX_VALUE ? Integer.BYTES : Long.BYTES;
        int size = 2 * Integer.BYTES + width * members.length;
        byte[] intset = new byte[size + Long.BYTES];
        Endian.putIntLe(intset, 0, width);
        Endian.putIntLe(intset, Integer.BYTES, members.length);
        for (int i = 0; i < members.length; i++) {
            Endian.putLongLe(intset, 2 * Integer.BYTES + width * i, members[i]); // The next overwrites the excess.
        }
        draft.clear();
        draft.setType(StoredType.SET_INTSET);
        draft.body.out.writeString(intset, 0, size);
    }

    private void add(byte[] string) {
        listpack.add(string, 0, string.length);
    }

    private void finish(StoredType type, Draft draft) throws IOException {
        listpack.finish();
        draft.clear();
        draft.setType(type);
        draft.body.out.writeString(listpack);
    }

    private static byte[] copy(RdbString string) {
        return Arrays.copyOfRange(string.array(), string.offset(), string.offset() + (int) string.length());
    }
}
