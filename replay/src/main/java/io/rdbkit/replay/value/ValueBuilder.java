package io.rdbkit.replay.value;

import io.rdbkit.reader.ByteView;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.StoredType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a {@link Value} of what is poured into it. It trusts that the members differ, as they do in a sound snapshot. */
public final class ValueBuilder extends StreamBuilder {
    private final byte[] spare = new byte[32 * 1024];
    private Value value = new StringValue();
    private @Nullable StoredType storedForm;
    private ByteArrayOutputStream storedBytes = new ByteArrayOutputStream();

    public ValueBuilder() {}

    /** The value that ended last. */
    public Value value() {
        return value;
    }

    /** A value like the given one, which either can change without the other. */
    public Value copyOf(Value original) throws IOException {
        if (original instanceof StoredValue) {
            return original;
        }
        begin(original.type());
        original.pourInto(this);
        end();
        return value;
    }

    @Override
    public void begin(ValueType type) {
        storedForm = null;
        value = switch (type) {
            case STRING -> new StringValue();
            case LIST -> new ListValue();
            case SET -> new SetValue();
            case SORTED_SET -> new SortedSetValue();
            case HASH -> new HashValue();
            case STREAM -> beginStream();
            case ARRAY -> new ArrayValue();
            default -> new StringValue(); // Until it is given as it is stored.
        };
        if (value instanceof Arena arena) {
            arena.borrow(spare);
        }
    }

    @Override
    public void string(ByteView string) throws IOException {
        value = new StringValue(Slice.of(string));
    }

    @Override
    public void member(ByteView member, long expiresAtMillis) throws IOException {
        if (value instanceof ListValue list) {
            list.insert(list.size(), Slice.of(member));
        } else {
            ((SetValue) value).add(Slice.of(member), 0);
        }
    }

    @Override
    public void scored(ByteView member, double score, long expiresAtMillis) throws IOException {
        ((SortedSetValue) value).addScored(Slice.of(member), score);
    }

    @Override
    public void field(ByteView field, ByteView fieldValue, long expiresAtMillis) throws IOException {
        if (value instanceof HashValue hash) {
            Slice name = Slice.of(field);
            Slice bytes = Slice.of(fieldValue);
            Slice room = hash.value(hash.add(name, bytes.size()));
            bytes.copyTo(room.array(), room.offset());
            hash.setExpiry(name, expiresAtMillis);
        } else {
            entryField(field, fieldValue);
        }
    }

    @Override
    public void indexed(long index, ByteView element) throws IOException {
        ((ArrayValue) value).set(index, Slice.of(element));
    }

    @Override
    public void insertIndex(long index) {
        ((ArrayValue) value).seek(index + 1);
    }

    @Override
    public void end() {
        if (storedForm != null) {
            value = new StoredValue(storedForm, Slice.of(storedBytes.toByteArray()), List.of());
            storedBytes = new ByteArrayOutputStream();
        } else if (value instanceof Arena arena) {
            arena.giveBack();
        }
    }

    @Override
    public void endPath(ByteView path) {
        throw new IllegalStateException("a path hash can only be given as it is stored");
    }

    @Override
    public OutputStream stored(StoredType form) {
        storedForm = form;
        storedBytes.reset();
        return storedBytes;
    }
}
