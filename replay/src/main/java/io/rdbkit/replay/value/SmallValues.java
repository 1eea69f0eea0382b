package io.rdbkit.replay.value;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.StoredType;
import java.util.List;

/**
 * Small values as plain bytes, for a database to keep beside their keys between commands. Millions of objects that
 * grow a little at a time would cost more to collect than the commands do to apply.
 *
 * <p>The bytes are a kind, a count of elements, a 16-bit length and that many bytes of an {@link Arena}'s runs. For a
 * {@link StoredValue} they are its own bytes, and its form takes the place of the count.
 */
@SuppressWarnings("EnumOrdinal") // The numbers never leave this process.
public final class SmallValues {
    private static final int HEADER_SIZE = 4;
    private static final int MAX_BYTES = 4096;
    private static final int MAX_ELEMENTS = 128;
    private static final ValueType[] TYPES = ValueType.values();
    private static final StoredType[] FORMS = StoredType.values();
    private static final byte STORED = -1;

    private SmallValues() {}

    /** At most how many bytes the value takes, or -1 if it is to stay an object. */
    public static int sizeOf(Value value) {
        int size = -1;
        if (value instanceof NameTable table) {
            size = table.size() <= MAX_ELEMENTS && table.isOnlyEntries() ? table.sizeOfOnlyPage() : -1;
        } else if (value instanceof ListValue list) {
            size = list.size() <= MAX_ELEMENTS ? list.sizeOfOnlyPage() : -1;
        } else if (value instanceof StoredValue stored && stored.metadata().isEmpty()) {
            size = stored.bytes().size();
        }
        return size < 0 || size > MAX_BYTES ? -1 : HEADER_SIZE + size;
    }

    /** Writes a value into room for its {@link #sizeOf size}. */
    public static void pack(Value value, Slice room) {
        byte[] array = room.array();
        int start = room.offset() + HEADER_SIZE;
        int end;
        int count;
        if (value instanceof NameTable table) {
            end = table.copyLiveRunsTo(array, start);
            count = table.size();
        } else if (value instanceof ListValue list) {
            end = list.copyElementRunsTo(array, start);
            count = list.size();
        } else {
            end = ((StoredValue) value).bytes().copyTo(array, start);
            count = ((StoredValue) value).form().ordinal();
        }
        array[room.offset()] =
                value instanceof StoredValue ? STORED : (byte) value.type().ordinal();
        array[room.offset() + 1] = (byte) count;
        Endian.putShortLe(array, room.offset() + 2, end - start);
    }

    public static ValueType typeOf(Slice packed) {
        return packed.at(0) == STORED ? FORMS[packed.at(1)].type() : TYPES[packed.at(0)];
    }

    /** The value, with its own copy of the bytes. */
    public static Value unpack(Slice packed) {
        int count = packed.at(1) & 0xFF;
        Slice bytes = new Slice(
                packed.array(), packed.offset() + HEADER_SIZE, Endian.getShortLe(packed.array(), packed.offset() + 2));
        if (packed.at(0) == STORED) {
            return new StoredValue(FORMS[count], bytes.copy(), List.of());
        }
        ValueType type = TYPES[packed.at(0)];
        if (type == ValueType.LIST) {
            return new ListValue(bytes, count);
        }
        NameTable table = type == ValueType.HASH
                ? new HashValue()
                : type == ValueType.SET ? new SetValue() : new SortedSetValue();
        table.adoptEntries(bytes, count);
        return (Value) table;
    }
}
