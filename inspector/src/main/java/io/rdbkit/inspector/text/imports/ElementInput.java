package io.rdbkit.inspector.text.imports;

import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.inspector.text.jsonl.Field;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads the elements of a set, a sorted set or a hash, in each of their forms. */
final class ElementInput implements Closeable {
    private static final Field[] SET_FIELDS = {Field.BASE64, Field.PARTS, Field.MEMBER, Field.EXPIRES_AT_MS};
    private static final Field[] SORTED_SET_FIELDS = {Field.MEMBER, Field.SCORE, Field.EXPIRES_AT_MS};
    private static final Field[] HASH_FIELDS = {Field.FIELD, Field.VALUE, Field.EXPIRES_AT_MS};
    private static final Field[] NAMED_HASH_FIELDS = {
        Field.BASE64, Field.PARTS, Field.FIELD, Field.VALUE, Field.EXPIRES_AT_MS
    };

    /** The member, or the hash's field. */
    private final ByteString member = new ByteString();

    final ByteString value = new ByteString();
    private double score;
    private long expiresAtMillis;

    private ValueType type = ValueType.SET;
    private boolean areNamed;

    /** Gives the sink all the elements of a collection, or the fields of a path or an entry, and returns their count. */
    long readAll(ValueType collectionType, JsonInput in, ValueSink sink) throws IOException {
        type = collectionType;
        areNamed = type != ValueType.SET && in.isObject();
        if (!areNamed) {
            in.expectArray(type == ValueType.SET ? "an array of members" : "an object, or an array of pairs");
        }
        long count = 0;
        for (; next(in); count++) {
            switch (type) {
                case SET -> sink.member(member, expiresAtMillis);
                case SORTED_SET -> sink.scored(member, score, expiresAtMillis);
                default -> sink.field(member, value, expiresAtMillis);
            }
        }
        return count;
    }

    private boolean next(JsonInput in) throws IOException {
        expiresAtMillis = KeyHeader.NO_EXPIRY;
        if (areNamed) {
            return nextNamed(in);
        }
        if (!in.nextItem()) {
            return false;
        }
        if (type == ValueType.SET) {
            readBytesOrLongForm(in, member, SET_FIELDS, Field.MEMBER);
        } else if (!in.isObject()) {
            in.expectArray("a pair, such as [\"name\", 1]");
            in.nextOfPair();
            member.read(in);
            in.nextOfPair();
            readSecond(in);
            in.endPair();
        } else {
            Field[] known = type == ValueType.HASH ? HASH_FIELDS : SORTED_SET_FIELDS;
            Fields fields = new Fields(in, known);
            readLongForm(in, fields, fields.next());
            fields.require(known[0], known[1]);
        }
        return true;
    }

    private boolean nextNamed(JsonInput in) throws IOException {
        if (!in.nextMember()) {
            return false;
        }
        in.readName(member);
        if (type == ValueType.HASH) {
            readBytesOrLongForm(in, value, NAMED_HASH_FIELDS, Field.VALUE);
        } else {
            readSecond(in);
        }
        return true;
    }

    private void readSecond(JsonInput in) throws IOException {
        if (type == ValueType.HASH) {
            value.read(in);
        } else {
            score = Numbers.score(in);
        }
    }

    private void readBytesOrLongForm(JsonInput in, ByteString bytes, Field[] known, Field required) throws IOException {
        if (!in.isObject()) {
            bytes.read(in);
            return;
        }
        Fields fields = new Fields(in, known);
        Field first = fields.next();
        if (first == Field.BASE64 || first == Field.PARTS) {
            bytes.read(first, in);
            ByteString.expectEnd(fields, in);
        } else {
            readLongForm(in, fields, first);
            fields.require(required);
        }
    }

    private void readLongForm(JsonInput in, Fields fields, @Nullable Field first) throws IOException {
        for (Field field = first; field != null; field = fields.next()) {
            switch (field) {
                case MEMBER, FIELD -> member.read(in);
                case VALUE, SCORE -> readSecond(in);
                case EXPIRES_AT_MS -> expiresAtMillis = Numbers.signed(in);
                default -> throw in.error("base64 or parts as an object's only field", "others");
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (member) {
            value.close();
        }
    }
}
