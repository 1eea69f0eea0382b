package io.rdbkit.replay.keyspace;

import static io.rdbkit.reader.KeyHeader.NO_EXPIRY;
import static io.rdbkit.replay.value.NameTable.NONE;
import static java.util.Objects.requireNonNull;

import io.rdbkit.encodings.internal.Endian;
import io.rdbkit.reader.ValueType;
import io.rdbkit.replay.value.NameTable;
import io.rdbkit.replay.value.Slice;
import io.rdbkit.replay.value.SmallValues;
import io.rdbkit.replay.value.StoredValue;
import io.rdbkit.replay.value.StringValue;
import io.rdbkit.replay.value.Value;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One numbered database. No key expires here: a server logs a {@code DEL} when one does.
 *
 * <p>A held key's entry in the table is its expiry in eight bytes, a tag, and then a short string, a {@linkplain
 * SmallValues small value} with some room to grow, or the four-byte place of an object in a list. A small value is
 * such an object only from when a command opens it until {@link #packAgain}.
 */
public final class Database {
    private static final int MAX_INLINE_STRING = 2048;
    private static final int TAG_AT = Long.BYTES;
    private static final int CONTENT_AT = TAG_AT + 1;
    private static final byte INLINE = 0;
    private static final byte LISTED = 1;
    private static final byte PACKED = 2;

    private final Keyspace keyspace;
    private final Records records = new Records();
    private final NameTable keys = new NameTable();
    private final List<@Nullable Value> values = new ArrayList<>();
    private int[] freePlaces = {};
    private int freeCount;

    Database(Keyspace keyspace) {
        this.keyspace = keyspace;
    }

    /** The untouched keys, and in the end the held ones too. */
    public Records records() {
        return records;
    }

    /** The held keys. Read an entry with {@link #expiryAt} and {@link #valueAt}. */
    public NameTable keys() {
        return keys;
    }

    public long expiryAt(long entry) {
        return keys.value(entry).getLongLe();
    }

    /** The value in whatever form it has. A short string or a small value is a copy. */
    public Value valueAt(long entry) {
        Slice content = keys.value(entry);
        return switch (content.at(TAG_AT)) {
            case INLINE -> new StringValue(content.from(CONTENT_AT));
            case PACKED -> SmallValues.unpack(content.from(CONTENT_AT));
            default -> listed(content);
        };
    }

    public boolean contains(Slice key) {
        return keys.contains(key);
    }

    /** The key's expiry, or {@code NO_EXPIRY} if it has none or does not exist. */
    public long expiry(Slice key) {
        Slice content = keys.get(key);
        return content == null ? NO_EXPIRY : content.getLongLe();
    }

    public void setExpiry(Slice key, long expiresAtMillis) {
        Slice content = keys.get(key);
        if (content != null) {
            content.putLongLe(expiresAtMillis);
        }
    }

    /** The key's type, or null if it does not exist. */
    public @Nullable ValueType type(Slice key) {
        Slice content = keys.get(key);
        if (content == null) {
            return null;
        }
        return switch (content.at(TAG_AT)) {
            case INLINE -> ValueType.STRING;
            case PACKED -> SmallValues.typeOf(content.from(CONTENT_AT));
            default -> listed(content).type();
        };
    }

    /** A string's bytes, borrowed until the key changes, or null if it does not exist. */
    public @Nullable Slice string(Slice key) throws IOException {
        Slice content = keys.get(key);
        if (content == null) {
            return null;
        }
        return isInline(content)
                ? content.from(CONTENT_AT)
                : open(key, content, StringValue.class).bytes();
    }

    /** The key's value, for a command to read or change, or null if it does not exist. */
    public <V extends Value> @Nullable V find(Slice key, Class<V> type) throws IOException {
        Slice content = keys.get(key);
        if (content == null) {
            return null;
        }
        if (!isInline(content)) {
            return open(key, content, type);
        }
        if (type != StringValue.class) {
            throw CommandError.wrongType();
        }
        StringValue string = new StringValue(content.from(CONTENT_AT));
        put(key, string, content.getLongLe());
        return type.cast(string);
    }

    public <V extends Value> V findOrAdd(Slice key, Class<V> type, Supplier<V> empty) throws IOException {
        V value = find(key, type);
        if (value == null) {
            value = empty.get();
            setListed(keys.value(keys.add(key, CONTENT_AT + Integer.BYTES)), value, NO_EXPIRY);
            keyspace.noteOpened(this, key);
        }
        return value;
    }

    /** Changes the key's value if it exists, and removes the key if that leaves it empty. */
    public <V extends Value> void change(Slice key, Class<V> type, Consumer<V> change) throws IOException {
        V value = find(key, type);
        if (value != null) {
            change.accept(value);
            removeIfEmpty(key, value);
        }
    }

    private <V extends Value> V open(Slice key, Slice content, Class<V> type) throws IOException {
        if (content.at(TAG_AT) == PACKED) {
            setListed(content, SmallValues.unpack(content.from(CONTENT_AT)), content.getLongLe());
            keyspace.noteOpened(this, key);
        }
        Value value = listed(content);
        if (value instanceof StoredValue stored) {
            value = keyspace.loader().load(stored);
            values.set(placeOf(content), value);
        }
        if (!type.isInstance(value)) {
            throw CommandError.wrongType();
        }
        return type.cast(value);
    }

    /** Copies the string, in place of whatever the key held. */
    public void putString(Slice key, Slice string, long expiresAtMillis) {
        if (string.size() > MAX_INLINE_STRING) {
            put(key, new StringValue(string), expiresAtMillis);
            return;
        }
        Slice content = replace(key, string.size());
        content.putLongLe(expiresAtMillis);
        content.array()[content.offset() + TAG_AT] = INLINE;
        string.copyTo(content.array(), content.offset() + CONTENT_AT);
    }

    /** The value may be copied, so change it afterwards only through {@link #find}. */
    public void put(Slice key, Value value, long expiresAtMillis) {
        int size = SmallValues.sizeOf(value);
        if (size < 0) {
            setListed(replace(key, Integer.BYTES), value, expiresAtMillis);
        } else {
            setPacked(replace(key, size), value, expiresAtMillis);
        }
    }

    /** Turns a value that a command has opened back into bytes, if it is still there and still small. */
    void packAgain(Slice key) {
        long entry = keys.find(key);
        Slice content = entry == NONE ? null : keys.value(entry);
        if (content == null || content.at(TAG_AT) != LISTED) {
            return;
        }
        Value value = listed(content);
        long expiresAtMillis = content.getLongLe();
        int size = SmallValues.sizeOf(value);
        int room = content.size() - CONTENT_AT;
        release(entry);
        if (size < 0) {
            setListed(keys.replace(entry, key, CONTENT_AT + Integer.BYTES), value, expiresAtMillis);
        } else {
            int newRoom = size <= room && size > room / 2 ? room : size + size / 8;
            setPacked(keys.replace(entry, key, CONTENT_AT + newRoom), value, expiresAtMillis);
        }
    }

    private static void setPacked(Slice content, Value value, long expiresAtMillis) {
        content.putLongLe(expiresAtMillis);
        content.array()[content.offset() + TAG_AT] = PACKED;
        SmallValues.pack(value, content.from(CONTENT_AT));
    }

    /** Stores the result of a command such as {@code SUNIONSTORE}. An empty one only removes the key. */
    public void store(Slice key, Value result) {
        put(key, result, NO_EXPIRY);
        removeIfEmpty(key, result);
    }

    public void removeIfEmpty(Slice key, Value value) {
        if (value.isEmpty()) {
            remove(key);
        }
    }

    public void remove(Slice key) {
        long entry = keys.find(key);
        if (entry != NONE) {
            release(entry);
            keys.removeEntry(entry);
        }
    }

    /** Removes the held keys whose names pass the test. */
    public void removeIf(Predicate<Slice> test) {
        List<Slice> doomed = new ArrayList<>();
        for (long entry = keys.first(); entry != NONE; entry = keys.next(entry)) {
            if (test.test(keys.name(entry))) {
                doomed.add(keys.name(entry).copy());
            }
        }
        doomed.forEach(this::remove);
    }

    private Slice replace(Slice key, int contentLength) {
        long entry = keys.find(key);
        if (entry != NONE) {
            release(entry);
        }
        return keys.replace(entry, key, CONTENT_AT + contentLength);
    }

    private void setListed(Slice content, Value value, long expiresAtMillis) {
        if (freeCount == 0) {
            values.add(null);
        }
        int place = freeCount == 0 ? values.size() - 1 : freePlaces[--freeCount];
        values.set(place, value);
        content.putLongLe(expiresAtMillis);
        content.array()[content.offset() + TAG_AT] = LISTED;
        Endian.putIntLe(content.array(), content.offset() + CONTENT_AT, place);
    }

    private void release(long entry) {
        Slice content = keys.value(entry);
        if (content.at(TAG_AT) == LISTED) {
            if (freeCount == freePlaces.length) {
                freePlaces = Arrays.copyOf(freePlaces, 2 * freeCount + 4);
            }
            freePlaces[freeCount++] = placeOf(content);
            values.set(placeOf(content), null);
        }
    }

    private static boolean isInline(Slice content) {
        return content.at(TAG_AT) == INLINE;
    }

    private static int placeOf(Slice content) {
        return Endian.getIntLe(content.array(), content.offset() + CONTENT_AT);
    }

    private Value listed(Slice content) {
        return requireNonNull(values.get(placeOf(content)));
    }
}
