package io.rdbkit.converter.edit;

import io.rdbkit.converter.encode.ForwardingSink;
import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.converter.spill.KeyedHash;
import io.rdbkit.converter.spill.RepeatFinder;
import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.ValueType;
import java.io.Closeable;
import java.io.IOException;

/** Masks what passes through it: every value and member, or only the values of some fields. */
final class MaskingSink extends ForwardingSink implements Closeable {
    private static final int FINDER_BYTES = 256 << 10;

    private final Mask mask;
    private final WatchedGlobs fields;

    /** Hashed members could collide, however seldom, and a server refuses a set with a repeat. */
    private final RepeatFinder members = new RepeatFinder(KeyedHash.withRandomKey(), FINDER_BYTES);

    private long memberCount;
    private boolean isList;

    /** Whether the current key is masked whole. */
    boolean masksAll;

    MaskingSink(ValueSink next, Mask mask, WatchedGlobs fields) {
        super(next);
        this.mask = mask;
        this.fields = fields;
    }

    private ByteView masked(ByteView value) throws IOException {
        return masksAll ? mask.apply(value) : value;
    }

    private ByteView maskedMember(ByteView member) throws IOException {
        ByteView masked = masked(member);
        if (masksAll && !isList && mask.wasHashed()) {
            if (masked.isInMemory()) {
                members.begin().add(masked.array(), masked.offset(), (int) masked.length());
            } else {
                members.begin().add(masked.open(), masked.length());
            }
            members.end(memberCount++);
        }
        return masked;
    }

    @Override
    public void begin(ValueType type) throws IOException {
        isList = type == ValueType.LIST;
        memberCount = 0;
        super.begin(type);
    }

    /** Whether two members of the value that has just ended became one. It must be asked for each value. */
    boolean hasRepeat() throws IOException {
        return memberCount > 0 && members.first() != null;
    }

    @Override
    public void string(ByteView value) throws IOException {
        super.string(masked(value));
    }

    @Override
    public void member(ByteView member, long expiresAtMillis) throws IOException {
        super.member(maskedMember(member), expiresAtMillis);
    }

    @Override
    public void scored(ByteView member, double score, long expiresAtMillis) throws IOException {
        super.scored(maskedMember(member), score, expiresAtMillis);
    }

    @Override
    public void field(ByteView field, ByteView value, long expiresAtMillis) throws IOException {
        super.field(field, fields.matches(field) ? mask.apply(value) : masked(value), expiresAtMillis);
    }

    @Override
    public void indexed(long index, ByteView value) throws IOException {
        super.indexed(index, masked(value));
    }

    @Override
    public void close() throws IOException {
        try (members) {
            mask.close();
        }
    }
}
